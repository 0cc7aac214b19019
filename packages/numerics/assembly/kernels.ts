// AssemblyScript. Matrices are column-major; pointers and strides are in bytes. Products add to their output.
export { normalize, pack, rotateColumns } from "./columns";
export { crossPacked } from "./products";
export { boundProducts, listAbove, quantize } from "./screen";
export { solveLower, solveUpper } from "./triangular";
export { axpy, crossVector, dot, multiplyVector, square } from "./vectors";
