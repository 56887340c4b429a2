package io.tailtrim.source.sas;

/** The numbers by which a file's header names an encoding, as ReadStat's authors collected them. */
final class SasEncodings {
  private SasEncodings() {}

  /**
   * Java's name for an encoding, or null if the file names none that Java has. For East Asian text
   * it is the widest variant, because SAS keeps the characters that vendors added.
   */
  static String name(int code) {
    return switch (code) {
      case 20 -> "UTF-8";
      case 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39 -> "ISO-8859-" + (code - 28);
      case 40 -> "ISO-8859-15";
      case 41 -> "IBM437";
      case 42 -> "IBM850";
      case 43 -> "IBM852";
      case 44 -> "IBM857";
      case 45 -> "IBM00858";
      case 46 -> "IBM862";
      case 47 -> "IBM864";
      case 48 -> "IBM865";
      case 49 -> "IBM866";
      case 50 -> "IBM869";
      case 51 -> "x-windows-874";
      case 52 -> "x-IBM921";
      case 53 -> "x-IBM922";
      case 54 -> "x-IBM1129";
      case 56 -> "x-IBM737";
      case 57 -> "IBM775";
      case 58 -> "IBM860";
      case 59 -> "IBM863";
      case 60, 61, 62, 63, 64, 65, 66, 67, 68 -> "windows-" + (1250 + code - 60);
      case 69 -> "x-MacRoman";
      case 70 -> "x-MacArabic";
      case 71 -> "x-MacHebrew";
      case 72 -> "x-MacGreek";
      case 73 -> "x-MacThai";
      case 75 -> "x-MacTurkish";
      case 76 -> "x-MacUkraine";
      case 118, 123 -> "x-windows-950";
      case 119 -> "x-EUC-TW";
      case 125, 205 -> "GB18030";
      case 126 -> "x-mswin-936";
      case 128 -> "x-IBM1381";
      case 134 -> "x-eucJP-Open";
      case 136, 138 -> "windows-31j";
      case 137 -> "x-IBM942";
      case 140, 141, 142 -> "x-windows-949";
      case 163 -> "x-MacIceland";
      case 167 -> "ISO-2022-JP";
      case 168 -> "ISO-2022-KR";
      case 169 -> "ISO-2022-CN";
      case 242 -> "ISO-8859-13";
      case 245 -> "x-MacCroatian";
      case 246 -> "x-MacCyrillic";
      case 247 -> "x-MacRomania";
      case 248 -> "x-SJIS_0213";
      default -> null;
    };
  }
}
