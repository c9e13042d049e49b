package org.edgeocr;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the engine calls during one scan: it asks the caller's check, and hands over the values. */
final class ScanCall {
    private final Scanner.Check check;
    private final List<Scan> found;
    private Map<String, String> fields;
    private Throwable thrown;

    ScanCall(Scanner.Check check, List<Scan> found) {
        this.check = check;
        this.found = found;
    }

    /** What the check throws is kept for later, so that the values which fired can still be taken. */
    boolean accepts(byte[] text) {
        try {
            return thrown == null && check.accepts(Engine.text(text));
        } catch (Throwable error) {
            thrown = error;
            return false;
        }
    }

    /** The scan has a view of the fields that follow. */
    void addScan(byte[] kind, byte[] text, double[] quad, double confidence) {
        fields = new LinkedHashMap<>();
        found.add(new Scan(Engine.text(kind), Engine.text(text), new Quad(quad), confidence, fields));
    }

    void addField(byte[] name, byte[] value) {
        fields.put(Engine.text(name), Engine.text(value));
    }

    /** As it is, even a checked exception, which a check in Kotlin may throw. */
    @SuppressWarnings("unchecked")
    <T extends Throwable> void rethrow() throws T {
        if (thrown != null) throw (T) thrown;
    }
}
