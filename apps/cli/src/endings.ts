import { extname } from "node:path";
import { InputError } from "@selinf/core";

/** Endings that promise a certain format to whatever opens the file. */
const WELL_KNOWN: string[] = [
  "csv tsv json md tex html htm svg xml yaml yml",
  "xlsx xlsm xlsb xls ods numbers pdf docx doc odt rtf pages pptx ppt odp epub ipynb",
  "png jpg jpeg gif tif tiff bmp webp eps ps",
  "parquet arrow feather avro orc rds rda rdata sav dta sas7bdat xpt mat npy npz pkl h5 hdf5 sqlite",
  "zip gz tgz tar bz2 xz zst 7z",
].flatMap((line) => line.split(" ").map((ending) => `.${ending}`));

/** Refuses a name whose ending promises a format that `writer` does not write. An unknown ending promises nothing. */
export function refuseOtherFormat(writer: string, path: string | undefined, formats: string, endings: string[]): void {
  const ending = extname(path ?? "").toLowerCase();
  if (!WELL_KNOWN.includes(ending) || endings.includes(ending)) return;
  const choices = `${endings.slice(0, -1).join(", ")} or ${endings.at(-1)}`;
  const message = `${writer} writes ${formats}, so ${JSON.stringify(path)} would not be a ${ending} file. End the name in ${choices}.`;
  throw new InputError("invalidOption", message);
}
