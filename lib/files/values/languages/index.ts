import { DUTCH } from "./dutch";
import { ENGLISH } from "./english";
import { FRENCH } from "./french";
import { GERMAN } from "./german";
import { HINDI } from "./hindi";
import { ITALIAN } from "./italian";
import { JAPANESE } from "./japanese";
import { KOREAN } from "./korean";
import { POLISH } from "./polish";
import { PORTUGUESE } from "./portuguese";
import { RUSSIAN } from "./russian";
import { SIMPLIFIED_CHINESE } from "./simplified-chinese";
import { SPANISH } from "./spanish";
import { TRADITIONAL_CHINESE } from "./traditional-chinese";
import type { Language } from "./language";

/** All are in force at once, since one file often mixes two. */
export const LANGUAGES: Language[] = [
  ENGLISH,
  FRENCH,
  GERMAN,
  SPANISH,
  SIMPLIFIED_CHINESE,
  TRADITIONAL_CHINESE,
  JAPANESE,
  KOREAN,
  RUSSIAN,
  HINDI,
  ITALIAN,
  PORTUGUESE,
  DUTCH,
  POLISH,
];
