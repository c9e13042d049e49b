# The native library finds these by name.
-keep class org.edgeocr.Engine { native <methods>; static void report(int, byte[]); }
-keep class org.edgeocr.Bundle { byte[] load(byte[], byte[]); }
-keep class org.edgeocr.Flat { <init>(...); void addAlternative(int, byte[], double); }
-keep class org.edgeocr.ScanCall { boolean accepts(byte[]); void addScan(...); void addField(...); }
-dontwarn org.jetbrains.annotations.**
