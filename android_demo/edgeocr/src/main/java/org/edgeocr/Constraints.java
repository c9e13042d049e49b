package org.edgeocr;

import java.util.AbstractMap.SimpleEntry;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The constraints that one reader has compiled lately. */
final class Constraints {
    private static final int REMEMBERED = 16;

    private final Map<Object, Long> handles = new LinkedHashMap<>(REMEMBERED, 1, true);

    /** By kind, with 0 for none. They last until the next call. */
    long[] compile(long reader, String[] sources) {
        long[] compiled = new long[sources.length];
        for (int kind = 0; kind < sources.length; kind++) {
            if (sources[kind] == null) continue;
            Object key = new SimpleEntry<>(kind, sources[kind]);
            if (!handles.containsKey(key)) handles.put(key, Engine.compile(reader, kind, Engine.utf8(sources[kind])));
            compiled[kind] = handles.get(key);
        }
        keep(REMEMBERED);
        return compiled;
    }

    /** Free all but the latest. */
    void keep(int count) {
        for (Iterator<Long> oldest = handles.values().iterator(); handles.size() > count; oldest.remove()) {
            Engine.freeConstraint(oldest.next());
        }
    }
}
