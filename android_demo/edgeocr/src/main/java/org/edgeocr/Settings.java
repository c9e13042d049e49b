package org.edgeocr;

import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;

/** The tuned numbers. edgeocr_runtime/settings.py explains each. */
final class Settings {
    // In the order of the core's Weights.
    private static final String[] WEIGHTS = {
        "ngram", "ngram_floor", "character_bonus", "word_bonus", "letter_bonus", "tier_bonus",
        "prefix_share", "favourite_bonus", "case_change", "digit_mix", "space_bonus",
        "mark_bonus", "code_cost", "oddity_cost",
    };
    private static final float[] OPTIONAL_WEIGHTS = {0, 1000, 1000}; // the last three's defaults
    private static final double ANY = 1e6;

    final float[] weights = new float[WEIGHTS.length];
    final double[] confidence = new double[12];
    final double words, wordOffset, shape;
    final double firstLookPixels, smallText, bandThreshold, seedThreshold, leastScore;
    final double widestGap, endMargin, stripHeight, squeeze, secondStretch;
    final int beamWidth, mostClasses;
    final double margin, cutMargin, leastCutLogit, sharedStart;
    final double leastLineConfidence, leastWordConfidence, doubtful, hopeless;

    Settings(JSONObject all) throws JSONException {
        JSONObject part = all.getJSONObject("weights");
        for (int index = 0; index < weights.length; index++) {
            int optional = index - (WEIGHTS.length - OPTIONAL_WEIGHTS.length);
            weights[index] = optional >= 0 && !part.has(WEIGHTS[index])
                    ? OPTIONAL_WEIGHTS[optional] : (float) number(part, WEIGHTS[index], -ANY, ANY);
        }
        part = all.getJSONObject("reranking");
        words = number(part, "words", -ANY, ANY);
        wordOffset = number(part, "word_offset", -ANY, ANY);
        shape = number(part, "shape", -ANY, ANY);

        part = all.getJSONObject("detection");
        firstLookPixels = number(part, "first_look_pixels", 1e4, 1e7);
        smallText = number(part, "small_text", -ANY, ANY);
        bandThreshold = number(part, "band_threshold", 0.01, 1);
        seedThreshold = number(part, "seed_threshold", -ANY, ANY);
        leastScore = number(part, "least_score", -ANY, ANY);
        widestGap = number(part, "widest_gap", 0, 16);
        endMargin = number(part, "end_margin", 0, 3);
        stripHeight = number(part, "strip_height", 0.5, 4);
        squeeze = part.has("squeeze") ? number(part, "squeeze", 0.3, 2) : 1;
        secondStretch = part.has("second_stretch") ? number(part, "second_stretch", 0.5, 3) : 1.35;

        part = all.getJSONObject("decoding");
        beamWidth = (int) number(part, "beam_width", 1, 256);
        mostClasses = (int) number(part, "most_classes", 1, 1000);
        margin = number(part, "margin", 0.1, 100);
        cutMargin = number(part, "cut_margin", 0.1, 100);
        leastCutLogit = number(part, "least_cut_logit", -ANY, ANY);
        sharedStart = number(part, "shared_start", 0, 10);

        part = all.getJSONObject("judging");
        JSONArray logistic = part.getJSONArray("confidence");
        if (logistic.length() != confidence.length) throw new JSONException("confidence's length");
        for (int index = 0; index < confidence.length; index++) {
            confidence[index] = within("confidence", logistic.getDouble(index), -ANY, ANY);
        }
        leastLineConfidence = number(part, "least_line_confidence", -ANY, ANY);
        leastWordConfidence = number(part, "least_word_confidence", -ANY, ANY);
        doubtful = number(part, "doubtful", -ANY, ANY);
        hopeless = number(part, "hopeless", -ANY, ANY);
    }

    private static double number(JSONObject part, String name, double low, double high)
            throws JSONException {
        return within(name, part.getDouble(name), low, high);
    }

    private static double within(String name, double value, double low, double high) {
        if (value >= low && value <= high) return value;
        throw new ModelException(
                "manifest.json: the setting " + name + " must be from " + low + " to " + high);
    }
}
