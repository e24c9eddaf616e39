package org.trophsim.simulator.internal.input;

import org.trophsim.simulator.internal.table.Sheet;
import org.trophsim.simulator.internal.web.FoodWeb;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * Reads a food web from a file. It never guesses who eats whom.
 *
 * <p>Each layout of a file has its own reader, which gives {@link NamedLinks}. The steps after that are shared: the names
 * are joined with the scenario's list of species, and the user is told what was read.
 */
final class WebFile {
    private WebFile() {}

    static FoodWeb read(Setting web, SpeciesList listed, DataFiles files) {
        NamedLinks links = links(web.allow("file", "rows", "match", "predator", "prey"), listed, files);
        FoodWeb result = links.toFoodWeb(listed);
        WebFileReport.tell(links, result, files);
        return result;
    }

    /** An edge list is known by its header. A matrix need not have one, so it is tried last. */
    private static NamedLinks links(Setting web, SpeciesList listed, DataFiles files) {
        Sheet sheet = files.sheet(web);
        return WebEdgeList.find(web, sheet)
                .map(edges -> edges.read(files))
                .orElseGet(() -> new PredationMatrix(web, sheet).read(listed, files));
    }
}
