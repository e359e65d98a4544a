import { garminBugs } from "./garmin.js";
import { pkmBugs } from "./pkm.js";
import type { PlantedBug } from "./planted-bug.js";
import { pmapBugs } from "./pmap.js";
import { pmsBugs } from "./pms.js";

export const plantedBugs: readonly PlantedBug[] = [...pkmBugs, ...pmsBugs, ...garminBugs, ...pmapBugs];
