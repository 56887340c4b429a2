"""The tailtrim command, on the Spark of SPARK_HOME or else on PySpark's."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

from tailtrim import _installation
from tailtrim._errors import UsageError
from tailtrim._installation import JAR, JVM_FILES, Java

_MAIN = "io.tailtrim.cli.Main"
_FIRST_JAVA_WITHOUT_UNSAFE = 24


def main() -> None:
    arguments = sys.argv[1:]
    try:
        command = _submitted(arguments) if _values("--master", arguments) else _embedded()
    except UsageError as error:
        print(f"tailtrim: {error}", file=sys.stderr)
        sys.exit(2)
    # In an ASCII locale, Java garbles any letter of an argument or a path that is not ASCII.
    if os.environ.get("LC_ALL") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    os.execv(command[0], command + arguments)


def _values(option: str, arguments: list[str]) -> list[str]:
    """Every value given for an option, as `--option value` or as `--option=value`."""
    return [
        argument if previous == option else argument.partition("=")[2]
        for previous, argument in zip(["", *arguments], arguments, strict=False)
        if previous == option or argument.startswith(option + "=")
    ]


def _spark_home() -> Path:
    if home := os.environ.get("SPARK_HOME"):
        if not Path(home, "jars").is_dir():
            raise UsageError(f"SPARK_HOME is {home}, which has no jars. Correct it, or unset it.")
        return Path(home)
    pyspark = importlib.util.find_spec("pyspark")
    if pyspark and pyspark.origin:
        # The jars are in pyspark/ if pip installed it, and two folders up in a Spark installation.
        for folder in Path(pyspark.origin).parents[:3]:
            if (folder / "jars").is_dir():
                return folder
    raise UsageError("There is no Spark here. Set SPARK_HOME, or run: pip install pyspark")


def _submitted(arguments: list[str]) -> list[str]:
    """The command that runs the jar through spark-submit."""
    submit = None if os.environ.get("SPARK_HOME") else shutil.which("spark-submit")
    # The spark-submit that pip puts beside Python is a wrapper, which has to search for its Spark.
    if submit is None or Path(submit).parent == Path(sys.executable).parent:
        os.environ["SPARK_HOME"] = str(_spark_home())
        submit = str(_spark_home() / "bin" / "spark-submit")
    command = [submit, "--class", _MAIN, "--master", _values("--master", arguments)[-1]]
    for setting in _values("--conf", arguments):
        command += ["--conf", setting]
    if heap := _installation.heap():
        command += ["--driver-memory", heap]
    if flags := os.environ.get("TAILTRIM_JAVA_OPTS"):
        command += ["--driver-java-options", flags]
    return [*command, str(JAR)]


def _embedded() -> list[str]:
    """The command that runs the jar in one local JVM, with Spark's jars on its class path."""
    java = Java.find()
    heap = _installation.heap()
    flags = [
        f"@{JVM_FILES / 'java.options'}",
        "-Dfile.encoding=UTF-8",
        _installation.QUIET,
        # The JVM's own warnings would go to standard output, and spoil --json.
        "-Xlog:disable",
        "-Xlog:all=error:stderr",
        "-XX:+DisplayVMOutputToStderr",
        f"-Xmx{heap}" if heap else "-XX:MaxRAMPercentage=70",
    ]
    if java.version >= _FIRST_JAVA_WITHOUT_UNSAFE:
        flags += ["--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow"]
    else:
        flags.append("--add-opens=java.base/sun.security.action=ALL-UNNAMED")
    if sys.stderr.isatty() and os.environ.get("TERM", "dumb") != "dumb":
        flags.append("-Dtailtrim.terminal=true")
    flags += os.environ.get("TAILTRIM_JAVA_OPTS", "").split()
    return [java.command, *flags, "-cp", os.pathsep.join(_class_path()), _MAIN]


def _class_path() -> list[str]:
    """Our jar, then Spark's class path. Its folders of settings may hold hive-site.xml."""
    home = _spark_home()
    conf = os.environ.get("SPARK_CONF_DIR", str(home / "conf"))
    hadoop = [os.environ.get(name, "") for name in ("HADOOP_CONF_DIR", "SPARK_DIST_CLASSPATH")]
    return [str(JAR), conf, str(home / "jars" / "*"), *filter(None, hadoop)]


if __name__ == "__main__":
    main()
