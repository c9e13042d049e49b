package org.edgeocr.demo;

import android.content.Context;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.Paint;
import android.graphics.Path;
import android.util.AttributeSet;
import android.view.MotionEvent;
import android.view.View;
import org.edgeocr.Line;
import org.edgeocr.Result;

/** Draws the readings over a picture. A tap copies the nearest line. */
public final class Overlay extends View {
    private static final int SURE = 0xDD008C3C, UNSURE = 0xDDE66E00;
    private static final float TOUCH_REACH_DP = 24;

    private final Paint paint = new Paint(Paint.ANTI_ALIAS_FLAG);
    private final Path path = new Path();
    private final float dp = getResources().getDisplayMetrics().density;
    private Result result;
    private boolean mirrored;
    private Line touched;

    public Overlay(Context context, AttributeSet attributes) {
        super(context, attributes);
        paint.setTextSize(14 * dp);
        paint.setStrokeWidth(2 * dp);
    }

    /** Null shows nothing. */
    void show(Result shown, boolean isMirrored) {
        result = shown;
        mirrored = isMirrored;
        invalidate();
    }

    @Override
    protected void onDraw(Canvas canvas) {
        if (result == null) return;
        for (Line line : result.lines) {
            float[] outline = outline(line);
            path.rewind();
            path.moveTo(outline[6], outline[7]);
            for (int at = 0; at < 8; at += 2) path.lineTo(outline[at], outline[at + 1]);
            paint.setColor(line.confidence >= 0.7 ? SURE : UNSURE);
            paint.setStyle(Paint.Style.STROKE);
            canvas.drawPath(path, paint);

            float width = paint.measureText(line.text), tall = paint.descent() - paint.ascent();
            float x = Math.max(Math.min(Math.min(outline[0], outline[2]), getWidth() - width), 0);
            float bottom = Math.max(Math.min(outline[1], outline[3]), tall);
            paint.setStyle(Paint.Style.FILL);
            canvas.drawRect(x, bottom - tall, x + width, bottom, paint);
            paint.setColor(Color.WHITE);
            canvas.drawText(line.text, x, bottom - paint.descent(), paint);
        }
    }

    @Override
    public boolean onTouchEvent(MotionEvent event) {
        // The line is chosen as the finger lands, since the next frame may move it.
        if (event.getActionMasked() == MotionEvent.ACTION_DOWN) touched = lineAt(event.getX(), event.getY());
        if (event.getActionMasked() == MotionEvent.ACTION_UP) performClick();
        return touched != null;
    }

    @Override
    public boolean performClick() {
        super.performClick();
        if (touched != null) Screens.copy(getContext(), touched.text);
        return true;
    }

    private Line lineAt(float x, float y) {
        if (result == null) return null;
        Line nearest = null;
        double reach = TOUCH_REACH_DP * dp;
        for (Line line : result.lines) {
            double distance = Geometry.distance(outline(line), x, y);
            if (distance >= reach) continue;
            nearest = line;
            reach = distance;
        }
        return nearest;
    }

    private float[] outline(Line line) {
        Geometry fit = new Geometry(result.width, result.height, getWidth(), getHeight(), mirrored);
        float[] outline = new float[8];
        for (int corner = 0; corner < 4; corner++) {
            outline[2 * corner] = fit.x(line.quad.x(corner));
            outline[2 * corner + 1] = fit.y(line.quad.y(corner));
        }
        return outline;
    }
}
