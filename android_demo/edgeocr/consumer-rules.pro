# The native library finds these by name.
-keep class org.edgeocr.Core { native <methods>; }
-keep class org.edgeocr.ModelException { <init>(java.lang.String); }
