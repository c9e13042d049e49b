<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:fitsSystemWindows="true" android:keepScreenOn="true" android:orientation="vertical">

    <FrameLayout android:layout_width="match_parent" android:layout_height="0dp" android:layout_weight="1">
        <TextureView android:id="@+id/preview"
            android:layout_width="match_parent" android:layout_height="match_parent" />
        <org.edgeocr.demo.Overlay android:id="@+id/overlay"
            android:layout_width="match_parent" android:layout_height="match_parent" />
    </FrameLayout>

    <TextView android:id="@+id/status"
        android:layout_width="match_parent" android:layout_height="wrap_content"
        android:fontFamily="monospace" android:lines="3" android:padding="8dp" android:textSize="12sp" />

    <Button android:id="@+id/allow_camera" android:text="@string/allow_camera"
        android:layout_width="match_parent" android:layout_height="wrap_content" android:visibility="gone" />

    <LinearLayout android:layout_width="match_parent" android:layout_height="wrap_content">
        <Button android:id="@+id/scan" android:text="@string/scan"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
        <Button android:id="@+id/gallery" android:text="@string/gallery"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
        <Button android:id="@+id/benchmark" android:text="@string/benchmark"
            android:layout_width="0dp" android:layout_height="wrap_content" android:layout_weight="1" />
    </LinearLayout>
</LinearLayout>
