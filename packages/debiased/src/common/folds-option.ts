export const foldsOption = {
  type: ["integer", "labels"],
  defaultDescription: "10",
  description: "The number of folds, or a label per row.",
} as const;
