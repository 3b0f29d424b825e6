/** One record of separated text, or one row of a worksheet as text. Cells without quotes are trimmed. */
export interface TextRecord {
  cells: string[];
  line: number;
  /** How many of the cells were in quotes. */
  quoted: number;
}
