<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:fitsSystemWindows="true" android:keepScreenOn="true" android:orientation="vertical">

    <FrameLayout android:layout_width="match_parent" android:layout_height="0dp" android:layout_weight="3">
        <TextureView android:id="@+id/preview"
            android:layout_width="match_parent" android:layout_height="match_parent" />
        <org.edgeocr.demo.Viewfinder android:id="@+id/viewfinder"
            android:layout_width="match_parent" android:layout_height="match_parent" />
        <TextView android:id="@+id/status"
            android:layout_width="match_parent" android:layout_height="wrap_content"
            android:gravity="center" android:layout_gravity="bottom" android:padding="8dp" />
    </FrameLayout>

    <Button android:id="@+id/allow_camera" android:text="@string/allow_camera"
        android:layout_width="match_parent" android:layout_height="wrap_content" android:visibility="gone" />

    <ScrollView android:layout_width="match_parent" android:layout_height="0dp" android:layout_weight="1">
        <LinearLayout android:layout_width="match_parent" android:layout_height="wrap_content"
            android:orientation="vertical" android:padding="8dp">
            <TextView android:id="@+id/value" android:accessibilityLiveRegion="polite"
                android:layout_width="match_parent" android:layout_height="wrap_content"
                android:fontFamily="monospace" android:textSize="18sp" android:textStyle="bold" />
            <TextView android:id="@+id/details" android:textIsSelectable="true"
                android:layout_width="match_parent" android:layout_height="wrap_content" />
        </LinearLayout>
    </ScrollView>

    <LinearLayout android:layout_width="match_parent" android:layout_height="wrap_content"
        android:baselineAligned="false" android:gravity="center_vertical">
        <Spinner android:id="@+id/kind" android:contentDescription="@string/kind"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
        <Button android:id="@+id/scan_again" android:text="@string/scan_again"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
        <Button android:id="@+id/copy" android:text="@string/copy"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
    </LinearLayout>
</LinearLayout>
