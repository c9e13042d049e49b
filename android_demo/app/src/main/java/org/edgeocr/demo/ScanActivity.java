package org.edgeocr.demo;

import android.media.Image;
import android.os.Bundle;
import android.os.SystemClock;
import android.text.TextUtils;
import android.view.HapticFeedbackConstants;
import android.view.View;
import android.widget.AdapterView;
import android.widget.ArrayAdapter;
import android.widget.Spinner;
import android.widget.TextView;
import java.util.List;
import java.util.Locale;
import org.edgeocr.Frame;
import org.edgeocr.Options;
import org.edgeocr.Scan;
import org.edgeocr.Scanner;

/** Scans the viewfinder for the chosen kind, and shows the latest value with its fields. */
public final class ScanActivity extends PreviewActivity implements AdapterView.OnItemSelectedListener {
    private static final String VALUE = "value", DETAILS = "details";
    private static final int FLASH_MS = 800;

    private Viewfinder viewfinder;
    private TextView value, details;
    private long flashEnd;
    private volatile String kinds = allKinds();

    public ScanActivity() {
        super(R.layout.scan);
    }

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        viewfinder = (Viewfinder) findViewById(R.id.viewfinder);
        value = (TextView) findViewById(R.id.value);
        details = (TextView) findViewById(R.id.details);
        findViewById(R.id.scan_again).setOnClickListener(this);
        ArrayAdapter<String> choices = new ArrayAdapter<>(this, android.R.layout.simple_spinner_dropdown_item);
        choices.add(getString(R.string.all_kinds));
        for (String kind : Scanner.kinds()) choices.add(kind.toUpperCase(Locale.ROOT));
        Spinner kind = (Spinner) findViewById(R.id.kind);
        kind.setAdapter(choices);
        kind.setOnItemSelectedListener(this);
        if (saved == null) {
            scanAgain();
        } else {
            showValue(saved.getString(VALUE), saved.getString(DETAILS));
        }
    }

    @Override
    protected void onSaveInstanceState(Bundle state) {
        super.onSaveInstanceState(state);
        state.putString(VALUE, value.getText().toString());
        state.putString(DETAILS, details.getText().toString());
    }

    @Override
    Runnable read(Image image, final int rotation) {
        Frame frame = Frame.fromImage(image);
        final int width = rotation % 180 == 0 ? frame.width() : frame.height();
        final int height = rotation % 180 == 0 ? frame.height() : frame.width();
        int[] part = Geometry.viewfinder(width, height);
        Options window = new Options().region(part[0], part[1], part[2], part[3]);
        final List<Scan> scans = ReaderThread.scanner(this, kinds).update(frame, rotation, window);
        return new Runnable() {
            @Override
            public void run() {
                if (!scans.isEmpty()) announce(scans); // even after a pause, as they fire only once
                if (!isShowing(rotation)) return;
                viewfinder.show(width, height, SystemClock.uptimeMillis() < flashEnd);
                showStatus(getString(R.string.scan_hint));
            }
        };
    }

    @Override
    void clearDrawing() {
        viewfinder.show(0, 0, false);
    }

    @Override
    public void onClick(View button) {
        if (button.getId() == R.id.scan_again) {
            scanAgain();
        } else {
            super.onClick(button);
        }
    }

    @Override
    public void onItemSelected(AdapterView<?> list, View item, int position, long id) {
        kinds = position == 0 ? allKinds() : Scanner.kinds().get(position - 1);
    }

    @Override
    public void onNothingSelected(AdapterView<?> list) {}

    private void announce(List<Scan> scans) {
        String[] texts = new String[scans.size()], all = new String[scans.size()];
        for (int at = 0; at < texts.length; at++) {
            texts[at] = scans.get(at).text;
            all[at] = Screens.details(scans.get(at));
        }
        showValue(TextUtils.join("\n", texts), TextUtils.join("\n\n", all));
        flashEnd = SystemClock.uptimeMillis() + FLASH_MS;
        viewfinder.performHapticFeedback(HapticFeedbackConstants.LONG_PRESS);
    }

    private void scanAgain() {
        showValue("", "");
        ReaderThread.resetScanner();
    }

    private void showValue(String text, String fields) {
        value.setText(text);
        details.setText(fields);
        Screens.offerToCopy(findViewById(R.id.copy), text);
    }

    private static String allKinds() {
        return TextUtils.join(",", Scanner.kinds());
    }
}
