using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs;

namespace ActorPortfolio.Core.Tests.Limits;

public class ImpossibleLimitsTests
{
    private static readonly Market Market = new(
        ["A", "B", "C", "D"], [0.20, 0.10, 0.05, 0.02], [0.04, 0, 0, 0, 0, 0.03, 0, 0, 0, 0, 0.02, 0, 0, 0, 0, 0.01], new MarketSummary(4, 0, null, null, 1));

    private static readonly CurrentHoldings AllInD = new(HoldingUnit.Weight, [new("d", 1)]);

    [Theory]
    [InlineData("max-assets=3 max-weight=30%", "3 × 30% adds up to 90%")]
    [InlineData("max-weight=20%", "the market has 4: 4 × 20% adds up to 80%")]
    [InlineData("min-assets=3 min-weight=40%", "3 × 40% adds up to 120%")]
    [InlineData("min-weight=40% max-weight=45%", "2 assets add up to 90% at most, and 3 to 120% at least")]
    [InlineData("min-weight=50% max-weight=40%", "--min-weight 50% is above --max-weight 40%")]
    [InlineData("min-assets=3 max-assets=2", "--min-assets 3 is above --max-assets 2")]
    [InlineData("min-assets=3 marr=8% marr-screen=true", "--marr-screen leaves 2")]
    [InlineData("marr=30% marr-screen=true objective=variance", "highest expected return is 20% (A)")]
    [InlineData("min-return=18% max-weight=60%", "highest expected return under these limits is 16%")]
    [InlineData("min-return=18% min-assets=3 min-weight=10%", "highest expected return under these limits is 17.5%")]
    [InlineData("marr=20%", "No portfolio earns more than --marr 20%")]
    [InlineData("marr=16% max-weight=50% algorithm=saipo", "is 15%")]
    [InlineData("max-turnover=10%", "--holdings FILE")]
    [InlineData("objective=masese min-assets=11", "masese holds at most 10")]
    [InlineData("algorithm=saipo initial-temperature=1 final-temperature=2", "--final-temperature")]
    public void Options_that_clash_are_explained(string options, string explanation) =>
        AssertRefused(options.Split(' ').Select(option => option.Split('=')).Aggregate(new OptimizeOptions(), (given, pair) => given.With(pair[0], pair[1])), explanation);

    [Fact]
    public void Group_minimums_above_the_whole_show_their_sum() =>
        AssertRefused(new OptimizeOptions { Groups = [new("X", ["A", "B"], 0.7), new("Y", ["C"], 0.4)] }, "add up to 110%, above 100%: X 70%, Y 40%");

    [Fact]
    public void Group_maximums_below_the_whole_show_their_sum() =>
        AssertRefused(new OptimizeOptions { Groups = [new("X", ["A", "B"], 0, 0.5), new("Y", ["C", "D"], 0, 0.3)] }, "add up to 80%");

    [Fact]
    public void More_groups_than_holdings_are_counted() =>
        AssertRefused(new OptimizeOptions { MaxAssets = 2, Groups = [new("X", ["A"], 0.1), new("Y", ["B"], 0.1), new("Z", ["C"], 0.1)] }, "need 3 assets");

    [Fact]
    public void Overlapping_groups_that_clash_are_named_without_the_innocent() => AssertRefused(
        new OptimizeOptions { Groups = [new("Harmless", ["D"], 0, 0.9), new("Inner", ["A"], 0.5), new("Outer", ["A", "B"], 0, 0.4)] },
        "limits of group 'Inner', group 'Outer' together");

    [Fact]
    public void A_return_that_groups_put_out_of_reach_shows_the_highest() =>
        AssertRefused(new OptimizeOptions { MinReturn = 0.16, Groups = [new("X", ["A"], 0, 0.5)] }, "under these limits is 15%.");

    [Fact]
    public void A_marr_that_turnover_puts_out_of_reach_shows_the_highest_return() =>
        AssertRefused(new OptimizeOptions { Marr = 0.05, Holdings = AllInD, MaxTurnover = 0.1 }, "under these limits is 3.8%.");

    [Fact]
    public void A_turnover_too_small_for_the_cap_shows_what_is_needed() =>
        AssertRefused(new OptimizeOptions { Holdings = AllInD, MaxTurnover = 0.1, MaxWeight = 0.6 }, "at least 40%");

    [Fact]
    public void A_turnover_too_small_for_a_group_shows_what_is_enough() =>
        AssertRefused(new OptimizeOptions { Holdings = AllInD, MaxTurnover = 0.1, Groups = [new("X", ["A", "B"], 0.35)] }, "A turnover of 35% does");

    [Fact]
    public void An_unknown_ticker_is_named()
    {
        AssertRefused(new OptimizeOptions { Groups = [new("X", ["ZZZ"], 0.1)] }, "--groups names 'ZZZ'");
        AssertRefused(new OptimizeOptions { Holdings = new(HoldingUnit.Value, [new("ZZZ", 5)]) }, "--holdings names 'ZZZ'");
    }

    [Fact]
    public void A_library_callers_values_are_held_to_the_options_rules()
    {
        AssertRefused(new OptimizeOptions { MaxWeight = double.NaN }, "--max-weight");
        AssertRefused(new OptimizeOptions { MaxAssets = 0 }, "--max-assets");
        AssertRefused(new OptimizeOptions { Objective = "sharp" }, "Did you mean 'sharpe'?");
    }

    [Theory]
    [InlineData(0.5, 0.4, "add up to 100%")]
    [InlineData(0.75, 0.25, "--max-weight for A")]
    [InlineData(0.35, 0.65, "group X")]
    [InlineData(0.42, 0.58, "--min-return")]
    [InlineData(0.68, 0.32, "--max-turnover")]
    [InlineData(0.95, 0.05, "--min-weight for D")]
    [InlineData(double.NaN, 0.5, "add up to 100%")]
    public void The_independent_check_catches_each_breach(double a, double d, string breach)
    {
        var options = new OptimizeOptions { MinWeight = 0.1, MaxWeight = 0.7, MinReturn = 0.1, Groups = [new("X", ["D"], 0, 0.6)], Holdings = AllInD, MaxTurnover = 0.65 };
        Assert.Empty(FeasibilityCheck.Breaches(Market, options, [new("A", 0.5, 0), new("D", 0.5, 0)]));
        Assert.Contains(FeasibilityCheck.Breaches(Market, options, [new("A", a, 0), new("D", d, 0)]), found => found.Contains(breach, StringComparison.Ordinal));
    }

    private static void AssertRefused(OptimizeOptions options, string explanation) =>
        Assert.Contains(explanation, Assert.Throws<InputException>(() => Optimizer.Optimize(Market, options)).Message);
}
