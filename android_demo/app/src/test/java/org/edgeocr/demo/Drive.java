package org.edgeocr.demo;

import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import org.edgeocr.EdgeOcr;
import org.edgeocr.Frame;
import org.edgeocr.Line;
import org.edgeocr.ModelException;
import org.edgeocr.ModelFiles;
import org.json.JSONArray;
import org.json.JSONObject;

/** For tests/android_demo: answers each line of JSON, which names a bundle and an NV21 file. */
public final class Drive {
    private static EdgeOcr reader;
    private static String opened;

    public static void main(String[] arguments) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        PrintStream out = new PrintStream(System.out, true, "UTF-8");
        for (String line; (line = in.readLine()) != null; ) {
            try {
                out.println(answer(new JSONObject(line)));
            } catch (ModelException | IllegalArgumentException error) {
                out.println(new JSONObject().put("error", error.toString()));
            }
        }
    }

    private static JSONObject answer(JSONObject request) throws Exception {
        String bundle = request.getString("bundle");
        ModelFiles files = ModelFiles.inFolder(new File(bundle));
        byte[] nv21 = Files.readAllBytes(Paths.get(request.getString("frame")));
        Frame frame = Frame.fromNv21(nv21, request.getInt("width"), request.getInt("height"));
        if (request.has("runs")) return Benchmark.run(files, frame, request.getInt("runs"), "JVM");
        if (!bundle.equals(opened)) {
            if (reader != null) reader.close();
            opened = null;
            reader = EdgeOcr.open(files);
            opened = bundle;
        }
        JSONArray lines = new JSONArray();
        for (Line line : reader.read(frame, request.getInt("rotation")).lines) {
            JSONArray quad = new JSONArray();
            for (int corner = 0; corner < 4; corner++) quad.put(line.quad.x(corner)).put(line.quad.y(corner));
            lines.put(new JSONObject().put("text", line.text).put("confidence", line.confidence).put("quad", quad));
        }
        return new JSONObject().put("lines", lines);
    }
}
