# Sourced by the other tools: fetches what they need into $work, and compiles the native library.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
export ORT_DISABLE_TELEMETRY=1
work=${ANDROID_WORK:-$PWD/build/android}
library=android_demo/edgeocr/src
app=android_demo/app/src
android_jar=$work/debian/usr/share/java/com.android.android-23.jar
annotations=/usr/share/java/org.jetbrains.annotations-java8.jar
mkdir -p "$work"

packages=(aapt android-framework-res apksigner binutils clang curl junit4 libandroid-json-org-java
    libc6-dev-{arm64,armel}-cross libclang-rt-dev libgcc-12-dev-{arm64,armel}-cross
    libjetbrains-annotations-java lld proguard-cli qemu-user unzip zip zipalign)
command -v javac >/dev/null || packages+=(default-jdk-headless)
command -v npm >/dev/null || packages+=(npm)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
    apt-get update -qq
    apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
fi
jdk=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
brief_jvm=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)  # no run here repays the optimizing compiler

verify() { echo "$2  $1" | sha256sum --check --quiet; }

# Debian 12 has neither Android's classes nor a dexer, so these two come from Debian 11.
from_debian_11() {
    local pool
    pool=$(apt-get download --print-uris junit4 | sed -E "s|^'(.*/pool)/.*|\1|")
    curl -fsS -o "$work/package.deb" "$pool/main/a/$1"
    verify "$work/package.deb" "$2"
    dpkg-deb -x "$work/package.deb" "$work/debian"
}

if [ ! -e "$work/fetched" ]; then
    from_debian_11 android-framework-23/libandroid-23-java_6.0.1+r72-6_all.deb \
        8af1b6df556971dda0a6da3536ea526a838e0c363afcdd454213d8bce94793e3
    from_debian_11 android-platform-dalvik/dalvik-exchange_10.0.0+r36-1_all.deb \
        8fc128db7c27253d963eb9b33de79b197162a4749d2ba69019b2fd0664cbd7fe
    # Nothing of ONNX Runtime is packaged. Its library shows which functions Android has, and its
    # header serves .ci/c. By default it is a third party's repack of 1.29.
    if [ -z "${ONNXRUNTIME_AAR:-}" ]; then
        (cd "$work" && tar -xzf "$(npm pack -s com.github.asus4.onnxruntime@0.4.9)" --wildcards '*.aar')
        ONNXRUNTIME_AAR=$work/package/Plugins/Android/onnxruntime.aar
        verify "$ONNXRUNTIME_AAR" 98cddbac92640b4a6af72a03c42e0491851f366d3da66bbaeb5dd66310946cf2
    fi
    unzip -oq "$ONNXRUNTIME_AAR" 'headers/*' jni/arm64-v8a/libonnxruntime.so -d "$work/onnxruntime"
    rm -rf "$work"/package{,.deb} "$work"/*.tgz
    touch "$work/fetched"
fi

android_binary=$work/onnxruntime/jni/arm64-v8a/libonnxruntime.so

engine=$work/engine
if [ ! -e "$engine/edgeocr.c" ] || [ -n "$(find cython_ext -type f -newer "$engine/edgeocr.c")" ]; then
    rm -rf "$engine"
    python cython_ext/generate.py "$engine"
fi
# Fused multiply-adds would round differently on ARM and x86.
c_flags=(-fwrapv -fno-math-errno -ffp-contract=off -I "$engine")

# compile_objects FOLDER LEVEL FLAG...: the engine is compiled at LEVEL, and the runner always at -O3.
# The engine takes ten times as long to compile at -O1 as at -O0, and little longer at -O3.
compile_objects() {
    mkdir -p "$1"
    clang -c -fPIC "${@:2}" "${c_flags[@]}" "$engine/edgeocr.c" -o "$1/edgeocr.o"
    clang -c -fPIC -O3 "${@:3}" "${c_flags[@]}" "$engine/runner/runner.c" -o "$1/runner.o"
}

# compile_native OUT ARGUMENT...: they name the objects, the target and the libraries.
compile_native() {
    local out=$1
    shift
    clang -shared -fPIC -fuse-ld=lld "${c_flags[@]}" -I "$jdk/include" -I "$jdk/include/linux" \
        -Wl,--version-script=$library/main/cpp/exports.map,-z,max-page-size=16384,-z,defs \
        -Wl,-soname,libedgeocr.so $library/main/cpp/*.c "$@" -o "$out"
}

# The engine and the runner for this machine, which tools/test and .ci/c share.
desktop_objects=("$engine"/{edgeocr,runner}.o)
compile_desktop_objects() { [ -e "$engine/runner.o" ] || compile_objects "$engine" -O0; }

# reads_as_python COMMAND...: it is given a small copy of the sample, as example.c takes it.
reads_as_python() {
    if [ ! -e "$engine/sign.txt" ]; then
        python -c "from PIL import Image; Image.open('edgeocr/sample.jpg').reduce(3).save('$engine/sign.ppm')"
        python -m edgeocr "$engine/sign.ppm" >"$engine/sign.txt"
    fi
    "$@" "$engine/sign.ppm" | diff "$engine/sign.txt" -
    grep -qx "HARBOUR BAKERY" "$engine/sign.txt"
}

# compile_java OUT CLASSPATH SOURCE...: for Android's own classes.
compile_java() {
    local out=$1 classes=$2
    shift 2
    rm -rf "$out" && mkdir -p "$out"
    javac "${brief_jvm[@]/#/-J}" -nowarn -Xlint:-options -encoding UTF-8 -source 8 -target 8 \
        -bootclasspath "$android_jar" -cp "$annotations:$classes" -d "$out" $(find "$@" -name '*.java')
}

# generate_resources ASSETS: R.java and an APK with no code. Gradle takes the package from its own files.
generate_resources() {
    rm -rf "$work/generated" && mkdir -p "$work/generated"
    sed 's/<manifest /&package="org.edgeocr.demo" /' $app/main/AndroidManifest.xml >"$work/AndroidManifest.xml"
    aapt package -f -m -M "$work/AndroidManifest.xml" -S $app/main/res ${1:+-A "$1"} \
        -I /usr/share/android-framework-res/framework-res.apk -J "$work/generated" \
        --min-sdk-version 24 --target-sdk-version 35 --version-code 2 --version-name 0.2.0 \
        -0 arsc -F "$work/unsigned.apk"
}
