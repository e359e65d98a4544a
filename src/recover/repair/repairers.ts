import { aldRepairer } from "./ald/index.js";
import { garminRepairer } from "./garmin/index.js";
import { pkmRepairer } from "./pkm/index.js";
import { pmapRepairer } from "./pmap/index.js";
import { pmsRepairer } from "./pms/index.js";
import type { Repairer } from "./repairer.js";

/** A file without a signature is offered to them in this order. */
export const repairers: readonly Repairer[] = [aldRepairer, garminRepairer, pkmRepairer, pmsRepairer, pmapRepairer];
