export function range(count: number): number[] {
  return Array.from({ length: count }, (_, j) => j);
}
