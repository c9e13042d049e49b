package org.edgeocr;

/** A bundle or language pack that is missing, damaged or of a kind that cannot be used. */
public final class ModelException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ModelException(String message) {
        super(message);
    }

    ModelException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}
