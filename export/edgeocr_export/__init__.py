"""The training side of edgeocr. Its public interface is the command `edgeocr-export`."""
