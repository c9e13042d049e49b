package org.edgeocr.demo;

import android.content.ClipData;
import android.content.ClipboardManager;
import android.content.Context;
import android.view.View;
import android.widget.Toast;
import java.util.Locale;
import java.util.Map;
import org.edgeocr.Result;
import org.edgeocr.Scan;

/** What more than one screen shows or does. */
final class Screens {
    private Screens() {}

    static String timings(Result result) {
        StringBuilder text = new StringBuilder();
        for (Map.Entry<String, Double> stage : result.timings.entrySet()) {
            text.append(String.format(Locale.ROOT, "%s\u00a0%.1f  ", stage.getKey(), stage.getValue()));
        }
        return text.append("ms").toString();
    }

    /** Its kind and confidence, and then a line for each field that has a value. */
    static String details(Scan scan) {
        StringBuilder text = new StringBuilder(scan.kind.toUpperCase(Locale.ROOT));
        text.append(", ").append((int) (100 * scan.confidence)).append('%');
        for (Map.Entry<String, String> field : scan.fields.entrySet()) {
            if (field.getValue().isEmpty()) continue;
            text.append('\n').append(field.getKey().replace('_', ' ')).append(": ").append(field.getValue());
        }
        return text.toString();
    }

    static void copy(Context context, String text) {
        ClipboardManager clipboard = (ClipboardManager) context.getSystemService(Context.CLIPBOARD_SERVICE);
        clipboard.setPrimaryClip(ClipData.newPlainText("edgeocr", text));
        Toast.makeText(context, context.getString(R.string.copied, text), Toast.LENGTH_SHORT).show();
    }

    static void offerToCopy(final View button, final String text) {
        button.setEnabled(!text.isEmpty());
        button.setOnClickListener(new View.OnClickListener() {
            @Override
            public void onClick(View view) {
                copy(button.getContext(), text);
            }
        });
    }
}
