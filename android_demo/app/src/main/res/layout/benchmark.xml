<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:fitsSystemWindows="true" android:keepScreenOn="true" android:orientation="vertical">

    <ScrollView android:layout_width="match_parent" android:layout_height="0dp" android:layout_weight="1">
        <TextView android:id="@+id/status" android:text="@string/reading"
            android:layout_width="match_parent" android:layout_height="wrap_content"
            android:fontFamily="monospace" android:padding="8dp" />
    </ScrollView>

    <Button android:id="@+id/copy" android:text="@string/copy"
        android:layout_width="match_parent" android:layout_height="wrap_content" android:enabled="false" />
</LinearLayout>
