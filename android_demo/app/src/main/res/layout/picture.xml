<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:fitsSystemWindows="true" android:keepScreenOn="true" android:orientation="vertical">

    <FrameLayout android:layout_width="match_parent" android:layout_height="0dp" android:layout_weight="1">
        <ImageView android:id="@+id/picture" android:contentDescription="@string/picture" android:scaleType="fitCenter"
            android:layout_width="match_parent" android:layout_height="match_parent" />
        <org.edgeocr.demo.Overlay android:id="@+id/overlay"
            android:layout_width="match_parent" android:layout_height="match_parent" />
    </FrameLayout>

    <TextView android:id="@+id/status"
        android:layout_width="match_parent" android:layout_height="wrap_content"
        android:fontFamily="monospace" android:lines="3" android:padding="8dp" android:textSize="12sp" />

    <Button android:id="@+id/copy" android:text="@string/copy"
        android:layout_width="match_parent" android:layout_height="wrap_content" android:enabled="false" />
</LinearLayout>
