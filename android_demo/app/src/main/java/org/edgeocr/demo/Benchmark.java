package org.edgeocr.demo;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.edgeocr.EdgeOcr;
import org.edgeocr.Frame;
import org.edgeocr.ModelFiles;
import org.edgeocr.Result;
import org.json.JSONException;
import org.json.JSONObject;

/** The report of `edgeocr bench --json`. Its start is cold only in a new process. */
final class Benchmark {
    private static final int FORMAT_VERSION = 1, WARM_UP_RUNS = 3;

    private Benchmark() {}

    static JSONObject run(ModelFiles files, Frame frame, int runs, String device) throws JSONException {
        long start = System.nanoTime();
        EdgeOcr.loadLibraries();
        long libraries = System.nanoTime();
        double before = peakMegabytes();
        try (EdgeOcr reader = EdgeOcr.open(files)) {
            Result first = reader.read(frame, 0);
            long done = System.nanoTime();
            double peak = peakMegabytes();
            List<Result> results = new ArrayList<>();
            for (int run = 0; run < WARM_UP_RUNS + runs; run++) results.add(reader.read(frame, 0));
            return new JSONObject()
                    .put("format", "edgeocr-bench")
                    .put("version", FORMAT_VERSION)
                    .put("device", device)
                    .put("threads", reader.threads())
                    .put("width", first.width)
                    .put("height", first.height)
                    .put("lines", first.lines.size())
                    .put("runs", runs)
                    .put("stages", stages(results.subList(WARM_UP_RUNS, results.size())))
                    .put("libraries_ms", rounded((libraries - start) / 1e6, 10))
                    .put("cold_start_ms", rounded((done - libraries) / 1e6, 10))
                    .put("peak_memory_mb", rounded(peak, 10))
                    .put("reader_memory_mb", rounded(peak - before, 10));
        }
    }

    private static JSONObject stages(List<Result> results) throws JSONException {
        JSONObject stages = new JSONObject();
        for (String stage : results.get(0).timings.keySet()) {
            double[] times = new double[results.size()];
            for (int run = 0; run < times.length; run++) times[run] = results.get(run).timings.get(stage);
            Arrays.sort(times);
            stages.put(stage, new JSONObject()
                    .put("p50_ms", rounded(percentile(times, 0.5), 100))
                    .put("p95_ms", rounded(percentile(times, 0.95), 100)));
        }
        return stages;
    }

    /** Between the two nearest, as numpy takes it. */
    static double percentile(double[] sorted, double share) {
        double at = share * (sorted.length - 1);
        int below = (int) at, above = Math.min(below + 1, sorted.length - 1);
        return sorted[below] + (at - below) * (sorted[above] - sorted[below]);
    }

    private static Object rounded(double value, double steps) {
        return Double.isNaN(value) ? JSONObject.NULL : (Object) (Math.rint(value * steps) / steps);
    }

    /** NaN where the system does not say. */
    private static double peakMegabytes() {
        try (BufferedReader status = new BufferedReader(new FileReader("/proc/self/status"))) {
            for (String line; (line = status.readLine()) != null; ) {
                if (line.startsWith("VmHWM:")) return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6;
            }
            return Double.NaN;
        } catch (IOException error) {
            return Double.NaN;
        }
    }
}
