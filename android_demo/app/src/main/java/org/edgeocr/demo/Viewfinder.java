package org.edgeocr.demo;

import android.content.Context;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.Paint;
import android.graphics.Path;
import android.graphics.RectF;
import android.util.AttributeSet;
import android.view.View;

/** Dims the preview around the part that is scanned. */
public final class Viewfinder extends View {
    private static final int SHADE = 0x99000000, FOUND = 0xFF00C853;

    private final Paint paint = new Paint(Paint.ANTI_ALIAS_FLAG);
    private final Path outside = new Path();
    private final RectF window = new RectF();
    private int frameWidth, frameHeight;
    private boolean found;

    public Viewfinder(Context context, AttributeSet attributes) {
        super(context, attributes);
        paint.setStrokeWidth(3 * getResources().getDisplayMetrics().density);
    }

    /** For an upright frame of this size. A width of 0 shows nothing. */
    void show(int width, int height, boolean hasFound) {
        frameWidth = width;
        frameHeight = height;
        found = hasFound;
        invalidate();
    }

    @Override
    protected void onDraw(Canvas canvas) {
        if (frameWidth == 0) return;
        Geometry fit = new Geometry(frameWidth, frameHeight, getWidth(), getHeight(), false);
        int[] part = Geometry.viewfinder(frameWidth, frameHeight);
        window.set(fit.x(part[0]), fit.y(part[1]), fit.x(part[0] + part[2]), fit.y(part[1] + part[3]));
        outside.reset();
        outside.setFillType(Path.FillType.EVEN_ODD);
        outside.addRect(0, 0, getWidth(), getHeight(), Path.Direction.CW);
        outside.addRect(window, Path.Direction.CW);
        paint.setStyle(Paint.Style.FILL);
        paint.setColor(SHADE);
        canvas.drawPath(outside, paint);
        paint.setStyle(Paint.Style.STROKE);
        paint.setColor(found ? FOUND : Color.WHITE);
        canvas.drawRect(window, paint);
    }
}
