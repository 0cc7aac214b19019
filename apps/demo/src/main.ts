import { startAnalysis } from "./analyse/pickers.js";
import { showEnded } from "./analyse/status.js";
import { showCredits } from "./examples.js";
import { startSimulation } from "./simulation/simulation.js";

showCredits();
startAnalysis()
  .catch((error: Error) => showEnded("failed", error.message))
  .then(startSimulation);
