package org.trophsim.validation.internal.theory;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.text.Limits;

/** The connected pieces of an undirected landscape. They tell what its modes will cost before any is computed. */
final class Pieces {
    private record Piece(int[] members, SparseMatrix links, Optional<Modes> closedForm) {}

    private final int patches;
    private final List<Piece> pieces = new ArrayList<>();

    Pieces(SparseMatrix links) {
        patches = links.size();
        int[] component = Graphs.components(links);
        int[] place = new int[patches];
        for (List<Integer> group : IntStream.range(0, patches)
                .boxed()
                .collect(Collectors.groupingBy(patch -> component[patch], LinkedHashMap::new, Collectors.toList()))
                .values()) {
            int[] members = group.stream().mapToInt(patch -> patch).toArray();
            IntStream.range(0, members.length).forEach(k -> place[members[k]] = k);
            SparseMatrix.Builder builder = new SparseMatrix.Builder(members.length);
            for (int patch : members) {
                for (int k = links.start()[patch]; k < links.start()[patch + 1]; k++) {
                    builder.add(place[patch], place[links.column()[k]], links.value()[k]);
                }
            }
            SparseMatrix own = builder.build();
            pieces.add(new Piece(members, own, Modes.inClosedForm(own)));
        }
    }

    /** The number of patches in each piece that needs the dense eigensolver. */
    IntStream irregular() {
        return pieces.stream().filter(piece -> piece.closedForm.isEmpty()).mapToInt(piece -> piece.members.length);
    }

    boolean withinReach() {
        return irregular().allMatch(size -> size <= Limits.DENSE);
    }

    /** The most eigenvalues that differ. */
    long distinctModes() {
        return 1
                + irregular().sum()
                + pieces.stream()
                        .flatMap(piece -> piece.closedForm.stream())
                        .flatMapToDouble(Modes::eigenvalues)
                        .distinct()
                        .count();
    }

    Modes modes() {
        return new Modes.Joined(
                patches,
                pieces.stream().map(Piece::members).toList(),
                pieces.stream()
                        .map(piece -> piece.closedForm.orElseGet(() -> Modes.computed(piece.links)))
                        .toList());
    }
}
