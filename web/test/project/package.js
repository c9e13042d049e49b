// What a program in the project gets by the package's name.
export * from "edgeocr";
