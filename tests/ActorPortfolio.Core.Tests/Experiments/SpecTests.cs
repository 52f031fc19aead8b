using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Experiments;

public class SpecTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 6, periods: 120);

    [Fact]
    public void The_papers_study_has_32_cells_with_the_last_axis_changing_fastest()
    {
        var plan = Studies.Plan(Studies.PaperFile, Data);

        Assert.Equal(("paper", 32, 960), (plan.Name, plan.Cells.Count, plan.RunCount));
        Assert.Equal("marr=0.08 algorithm=taipo objective=yu marr-screen=true", Spelled(plan, 3));
    }

    [Fact]
    public void Comments_trailing_commas_aliases_lists_and_nulls_are_read()
    {
        var plan = Studies.Plan("""
            { // a comment
              "data": "a.csv", "repetitions": 2.0, /* another */
              "options": { "risk-free": "8%", "assets": ["BAN1", "ENE1"], "seed": 7, "epochs": 1e3, "min-weight": null, },
              "grid": { "max-assets": [null, 2,], "algorithm": "saipo" },
            }
            """, Data);

        Assert.Equal(("test", 7, 4), (plan.Name, plan.Seed, plan.RunCount));
        Assert.Equal("marr=8% assets=BAN1,ENE1 epochs=1000 algorithm=saipo", Spelled(plan, 0));
        Assert.Equal(2, plan.SettingsOf(1).Optimize.MaxAssets);
    }

    [Fact]
    public void Cells_with_a_window_walk_forward()
    {
        var plan = Studies.Plan("""{ "data": "a", "options": { "step": 20, "cost": "0.1%" }, "grid": { "window": [60, 100] } }""", Data);

        Assert.Equal([3, 1], plan.Cells.Select(cell => cell.Windows));
        Assert.True(plan.NeedsDataForResults());
    }

    [Theory]
    [InlineData(""" "repetition": 3 """, "Did you mean 'repetitions'?")]
    [InlineData(""" "marr": 0.08 """, "belongs under \"options\"")]
    [InlineData(""" "grid": { "algoritm": ["ta"] } """, "Did you mean 'algorithm'?")]
    [InlineData(""" "grid": { "algorithm": ["ta", "siapo"] } """, "Did you mean 'saipo'?")]
    [InlineData(""" "options": { "maxAssets": 3 } """, "Did you mean 'max-assets'?")]
    [InlineData(""" "options": { "marr": 8 } """, "8%")]
    [InlineData(""" "options": { "marr": 0.1, "risk-free": 0.2 } """, "'marr' is given twice")]
    [InlineData(""" "options": { "marr": [0.1, 0.2] } """, "under \"grid\"")]
    [InlineData(""" "options": { "marr": {} } """, "not {}")]
    [InlineData(""" "options": { "threads": 2 } """, "on the command line")]
    [InlineData(""" "options": { "repetitions": 2 } """, "at the top")]
    [InlineData(""" "options": { "budget": 1000 } """, "makes none")]
    [InlineData(""" "options": { "points": 10 } """, "belongs to 'frontier'")]
    [InlineData(""" "options": { "cost": 0.01 } """, "only in a backtest")]
    [InlineData(""" "options": { "marr": 0 }, "grid": { "marr": [0.1] } """, "both")]
    [InlineData(""" "options": { "seed": 2 }, "seed": 3 """, "both")]
    [InlineData(""" "options": [] """, "object in braces")]
    [InlineData(""" "grid": { "returns": [true, false] } """, "read once")]
    [InlineData(""" "grid": { "seed": [1, 2] } """, "repetitions")]
    [InlineData(""" "grid": { "marr": [] } """, "no values")]
    [InlineData(""" "grid": { "algorithm": ["ta", "ta"] } """, "more than once")]
    [InlineData(""" "grid": { "window": [60, 500], "step": [5] } """, "In the cell window=500, step=5")]
    [InlineData(""" "repetitions": 0 """, "from 1 to 1,000,000")]
    [InlineData(""" "repetitions": 2.5 """, "whole number")]
    [InlineData(""" "repetitions": 500001, "grid": { "marr-screen": [true, false] } """, "1,000,002 runs")]
    [InlineData(""" "repetitions": 9000000000000000000, "grid": { "marr-screen": [true, false] } """, "the most is 1,000,000")]
    [InlineData(""" "repetitions": 20000, "options": { "window": 20, "step": 1 } """, "at least 2,000,000 runs")]
    [InlineData(""" "name": 3 """, "in quotes")]
    [InlineData(""" "name": "a\nb" """, "one line")]
    [InlineData(""" "name": "\ud800" """, "half a character")]
    [InlineData("\n\"seed\" 3", "Line 2")]
    public void A_mistake_is_refused_with_its_cause(string fields, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Studies.Plan($$"""{ "data": ["a.csv"], {{fields}} }""", Data)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("[]", "object in braces")]
    [InlineData("{}", "names no data")]
    [InlineData("Date,A,B", "not valid JSON")]
    public void A_file_that_is_no_experiment_is_refused(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => SpecParser.Parse(text, "test")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_vast_grid_is_refused_before_it_is_expanded()
    {
        var values = $"[{string.Join(',', Enumerable.Range(2, 1000))}]";
        var axes = new[] { "epochs", "patience", "generations", "thresholds", "chain-length", "max-assets", "population" }.Select(option => $"\"{option}\": {values}");

        var error = Assert.Throws<InputException>(() => SpecParser.Parse($$"""{ "data": "a", "grid": { {{string.Join(',', axes)}} } }""", "test"));

        Assert.Contains("the most is 1,000,000", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_files_end_in_a_plan_or_a_refusal()
    {
        const string Letters = "{}[]\",:\\-.e019 nulltrue/";
        var (rng, sound) = (Rng.For(3, 0), Studies.PaperFile);
        for (var trial = 0; trial < 1500; trial++)
        {
            var at = rng.Next(sound.Length - 8);
            var damaged = sound.Remove(at, rng.Next(8)).Insert(at, Letters.Substring(rng.Next(Letters.Length - 4), rng.Next(5)));

            Assert.True(Record.Exception(() => Studies.Plan(damaged, Data)) is null or InputException, damaged);
        }
    }

    [Fact]
    public void A_node_refuses_plans_that_no_file_would_give()
    {
        ExperimentPlan Plan(ExperimentCell cell, int repetitions = 1, string? hash = null) =>
            new() { Name = "n", DataHash = hash ?? Data.ComputeHash(), Repetitions = repetitions, Cells = [cell] };

        PlanValidator.Validate(Plan(new([])), Data);
        ExperimentPlan[] unsound =
        [
            Plan(new([]), repetitions: -1),
            Plan(new([], Windows: 0)),
            Plan(new([], Windows: int.MaxValue), repetitions: int.MaxValue),
            Plan(new([]), hash: "../other"),
            Plan(new([]), hash: new string('0', 64)),
            Plan(new([new("groups", "groups.csv")])),
            Plan(new([new("marr", "8")])),
            Plan(new([new("marr", "0"), new("risk-free", "0")])),
            Plan(new([new("unknown", "1")])),
        ];
        Assert.All(unsound, plan => Assert.Throws<InputException>(() => PlanValidator.Validate(plan, Data)));
    }

    private static string Spelled(ExperimentPlan plan, int cell) => string.Join(' ', plan.OptionsOf(cell).Select(option => $"{option.Key}={option.Value}"));
}
