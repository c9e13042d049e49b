package org.edgeocr.demo;

import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.edgeocr.Alternative;
import org.edgeocr.Block;
import org.edgeocr.EdgeOcr;
import org.edgeocr.Frame;
import org.edgeocr.Line;
import org.edgeocr.Match;
import org.edgeocr.ModelException;
import org.edgeocr.ModelFiles;
import org.edgeocr.Options;
import org.edgeocr.Quad;
import org.edgeocr.Result;
import org.edgeocr.Scan;
import org.edgeocr.Scanner;
import org.edgeocr.Stream;
import org.edgeocr.Word;
import org.json.JSONArray;
import org.json.JSONObject;

/** For tests/android_demo: answers each line of JSON, which names a bundle, an NV21 file and options. */
public final class Drive {
    private static EdgeOcr reader;
    private static Stream stream;
    private static Scanner scanner;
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
        ModelFiles files = ModelFiles.inFolder(new File(request.getString("bundle")));
        byte[] nv21 = Files.readAllBytes(Paths.get(request.getString("frame")));
        Frame frame = Frame.fromNv21(nv21, request.getInt("width"), request.getInt("height"));
        if (request.has("runs")) return Benchmark.run(files, frame, request.getInt("runs"), "JVM");
        open(files, request.getString("bundle"), request.optString("language"));
        int rotation = request.getInt("rotation");
        Options options = options(request);
        String call = request.optString("call");
        if (call.equals("read_line")) return described(reader.readLine(frame, rotation, options));
        if (request.has("scanner")) openScanner(request.getJSONObject("scanner"));
        if (call.equals("scan_still")) return described(scanner.read(frame, rotation, options));
        if (call.equals("scan_frame")) return described(scanner.update(frame, rotation, options));
        if (call.equals("new_stream")) {
            if (stream != null) stream.close();
            stream = new Stream(reader);
        }
        Result result = call.isEmpty() ? reader.read(frame, rotation, options) : stream.update(frame, rotation, options);
        JSONArray lines = new JSONArray(), blocks = new JSONArray(), matches = new JSONArray();
        for (Line line : result.lines) lines.put(described(line));
        for (Block block : result.blocks) blocks.put(placed(block.text, block.quad));
        for (Match match : result.find("\\d[\\d.:]*")) matches.put(judged(match.text, match.quad, match.confidence, match.clipped));
        return new JSONObject().put("lines", lines).put("blocks", blocks).put("numbers", matches)
                .put("complete", result.complete);
    }

    private static void open(ModelFiles files, String bundle, String language) {
        if ((bundle + language).equals(opened)) return;
        if (reader != null) reader.close();
        opened = null;
        reader = language.isEmpty() ? EdgeOcr.open(files) : EdgeOcr.open(files, language, 2);
        opened = bundle + language;
    }

    /** Its check refuses the values that have a given ending. */
    private static void openScanner(JSONObject wanted) throws Exception {
        String ending = wanted.optString("refused_ending", null);
        Scanner.Check check = new Scanner.Check() {
            @Override
            public boolean accepts(String text) {
                return !text.endsWith(ending);
            }
        };
        if (scanner != null) scanner.close();
        scanner = new Scanner(reader, Collections.singleton(wanted.optString("kinds")), wanted.optString("pattern", null),
                ending == null ? null : check);
    }

    private static Options options(JSONObject request) throws Exception {
        Options options = new Options();
        if (request.has("allow")) options = options.allow(request.getString("allow"));
        if (request.has("pattern")) options = options.pattern(request.getString("pattern"));
        if (request.has("words")) options = options.words(strings(request.getJSONArray("words")));
        if (request.has("lexicon")) options = options.lexicon(strings(request.getJSONArray("lexicon")));
        if (request.has("deadline_ms")) options = options.deadlineMs(request.getDouble("deadline_ms"));
        JSONArray box = request.optJSONArray("region");
        return box == null ? options : options.region(box.getInt(0), box.getInt(1), box.getInt(2), box.getInt(3));
    }

    private static List<String> strings(JSONArray array) throws Exception {
        List<String> strings = new ArrayList<>();
        for (int at = 0; at < array.length(); at++) strings.add(array.getString(at));
        return strings;
    }

    private static JSONObject described(Line line) throws Exception {
        JSONArray words = new JSONArray(), others = new JSONArray();
        for (Word word : line.words) words.put(judged(word.text, word.quad, word.confidence, word.clipped));
        for (Alternative other : line.alternatives) others.put(other.text);
        return judged(line.text, line.quad, line.confidence, line.clipped).put("words", words)
                .put("alternatives", others).put("track_id", line.trackId);
    }

    private static JSONObject described(List<Scan> scans) throws Exception {
        JSONArray all = new JSONArray();
        for (Scan scan : scans) {
            all.put(placed(scan.text, scan.quad).put("kind", scan.kind).put("confidence", scan.confidence)
                    .put("fields", new JSONObject(scan.fields)).put("shown", Screens.details(scan)));
        }
        return new JSONObject().put("scans", all);
    }

    private static JSONObject judged(String text, Quad quad, double confidence, boolean clipped) throws Exception {
        return placed(text, quad).put("confidence", confidence).put("clipped", clipped);
    }

    private static JSONObject placed(String text, Quad quad) throws Exception {
        JSONArray corners = new JSONArray();
        for (int corner = 0; corner < 4; corner++) corners.put(quad.x(corner)).put(quad.y(corner));
        return new JSONObject().put("text", text).put("quad", corners);
    }
}
