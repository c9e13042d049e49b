package org.edgeocr.demo;

import static org.junit.Assert.assertEquals;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.junit.Test;

public class FrameGateTest {
    private final List<String> events = new ArrayList<>();

    private AutoCloseable frame(String name) {
        return () -> events.add("close " + name);
    }

    @Test
    public void framesThatArriveDuringAReadAreClosedUnread() {
        Queue<Runnable> tasks = new ArrayDeque<>();
        FrameGate<AutoCloseable> gate = new FrameGate<>(tasks::add, frame -> events.add("read"));
        for (String name : new String[] {"a", "b", "c"}) gate.offer(frame(name));
        tasks.remove().run();
        gate.offer(frame("d"));
        tasks.remove().run();
        assertEquals(Arrays.asList("close b", "close c", "read", "close a", "read", "close d"), events);
        assertEquals(0, tasks.size());
    }
}
