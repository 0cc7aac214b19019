import { expose } from "comlink";
import { analyst } from "./analyst.js";

expose(analyst);
