package org.trophsim.simulator.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.Runs;
import org.trophsim.simulator.internal.plan.Plan;

class ScenarioErrorsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            replicates: 40 | replicats: 40 | test.yaml:6: unknown key 'replicats' | Did you mean 'replicates'?
            sigma: 0.01 | sigam: 0.01 | test.yaml:4: unknown key 'sigam' in noise.1 | Did you mean 'sigma'?
            type: food-chain | tpye: food-chain | test.yaml:1: unknown key 'tpye' | Did you mean 'type'?
            seed: 1 | replicates: 2 | test.yaml:7: duplicate key 'replicates' | test.yaml:6
            ma: 1 | ma: 1, strength: 2 | unknown key 'strength' in model | Known here
            food-chain | foodchain | test.yaml:1: model.type cannot be 'foodchain' | 'food-chain'
            sigma: 0.01 | sigma: -1 | test.yaml:4: noise.1.sigma must be zero or more | Give a number
            sigma: 0.01 | sigma: 0,01 | unknown key '01' | decimals with a point
            sigma: 0.01 | sigma: .nan | must be a finite number | 1e-3
            sigma: 0.01 | sigma: 1, species: [5] | noise.1.species.1 must be a whole number from 1 to 4 | '5'
            rate: 1 | rate: [1, 2] | test.yaml:3: dispersal.rate has 2 values for 4 species | one number for all
            ea: 1, | "" | test.yaml:1: model.ea is missing | ea: 1
            patches: 2} | patches: 2 | not valid YAML | from line 2
            seed: 1 | seed: 1.5 | seed must be a whole number | Give a seed
            seed: 1 | integrator: rk45 | cannot take noise | euler-maruyama
            record-every: 0.1 | record-every: 0.025 | not a whole number of steps | Use 0.02
            end: 5, | "" | time.end is missing | end: 1000
            seed: 1 | events: [{type: pulse, at: 1}] | needs either multiply or add | exactly one
            seed: 1 | events: [{type: press, at: 1, add: 1}] | unknown key 'at' in events.1 | from
            """)
    void aMistakeIsNamedWithItsPlaceAndARemedy(String from, String to, String cause, String remedy) {
        assertThatThrownBy(() -> Plan.of(Runs.read(Runs.CHAIN.replace(from, to))))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause, remedy);
    }

    @Test
    void anOverrideIsNamedAsThePlace() {
        assertThatThrownBy(() -> Runs.read(Runs.CHAIN, "model.maa=2"))
                .hasMessageContainingAll("--set model.maa=2: unknown key 'maa'", "'ma'");
        assertThatThrownBy(() -> Runs.read(Runs.CHAIN, "noise.0.sigma=2")).hasMessageContaining("numbered from 1");
    }

    @Test
    void theStoredScenarioReadsBackTheSame() {
        ScenarioSource source = Runs.source(Path.of(""), Runs.CHAIN, "model.species=['null', 'a: b', 'say \"hi\"', é]");
        assertThat(Runs.read(source.text()).labels().species()).containsExactly("null", "a: b", "say \"hi\"", "é");
    }
}
