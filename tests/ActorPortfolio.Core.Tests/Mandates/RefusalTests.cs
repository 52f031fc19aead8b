using System.Text.RegularExpressions;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs;
using static System.FormattableString;

namespace ActorPortfolio.Core.Tests.Mandates;

public partial class RefusalTests
{
    private static readonly Market Market = Uncorrelated.Market;

    private static readonly OptimizeOptions Variance = new() { Objective = "variance" };

    [Theory]
    [InlineData(
        "objective=return max-risk=5%",
        "--max-risk 5% cannot be reached: the least under the other limits is 6.9283%.")]
    [InlineData("objective=return max-risk=8% max-assets=2", "the least under the other limits is 8.165%.")]
    [InlineData("net=0", "--net 0% needs short positions")]
    [InlineData("net=-100% max-short=20%", "the weights add up to -80%, above --net -100%")]
    [InlineData("net=150% max-weight=30%", "4 assets can add up to 120% at most, short of --net 150%")]
    [InlineData("max-short=10% max-gross=90%", "add up to at least 100%")]
    [InlineData("max-gross=90%", "add up to at least 100%")]
    [InlineData("max-short=2% min-weight=5%", "Raise --max-short to 5% or more")]
    [InlineData("max-weight=150%", "--max-weight takes a share from 0% to 100%")]
    [InlineData(
        "cash=2%",
        "--objective sharpe is unbounded: --cash 2% earns more than --marr 0% with no risk. Give --marr 2%")]
    [InlineData("max-tracking-error=5%", "--max-tracking-error needs something to track")]
    [InlineData("max-trades=2", "--max-trades needs the portfolio that you hold now")]
    [InlineData("trade-penalty=1%", "--trade-penalty needs the portfolio that you hold now")]
    [InlineData("objective=yu trade-penalty=1%", "--trade-penalty would reward trading")]
    [InlineData(
        "objective=return l2=0.1",
        "--l2 adds to the variance in an objective, and --objective return has none")]
    [InlineData(
        "objective=hrp max-turnover=10%",
        "--objective hrp sets every weight by its own rule, so it cannot keep --max-turnover.")]
    [InlineData("objective=risk-parity max-assets=2 cash=0", "cannot keep --max-assets, --cash.")]
    [InlineData("objective=hrp algorithm=genpo", "does not take --algorithm genpo")]
    [InlineData(
        "algorithm=saipo max-short=10% max-risk=20%",
        "--algorithm saipo moves weight between long holdings, and cannot keep --max-short, --max-risk.")]
    public void Options_that_cannot_be_met_are_named_with_the_cure(string given, string explanation) =>
        AssertRefused(Uncorrelated.Options(given), explanation);

    [Fact]
    public void Bounds_that_cannot_add_up_show_their_sum()
    {
        AssetBounds[] minimums = [new("A") { Min = 0.7 }, new("B") { Min = 0.4 }];
        AssertRefused(Variance with { Bounds = minimums }, "add up to 110%, above 100%. Lower them by 10% in all.");

        AssetBounds[] maximums = [new("A") { Max = 0.3 }];
        AssertRefused(Variance with { Bounds = maximums, MaxWeight = 0.2 }, "can add up to 90% at most, short of 100%");
        AssetBounds[] aboveCap = [new("A") { Min = 0.3 }];
        AssertRefused(Variance with { Bounds = aboveCap, MaxWeight = 0.28 }, "30% is above --max-weight 28%");
        AssertRefused(Variance with { Bounds = [new("A") { Max = 0.1, BuyIn = 0.2 }] }, "a buy-in of at most 10%");

        AssetBounds[] forced = [.. Market.Assets.Select(name => new AssetBounds(name) { Min = 0.1 })];
        AssertRefused(Variance with { Bounds = forced, MaxAssets = 3 }, "hold 4 assets, but --max-assets allows 3");
        AssertRefused(Variance with { Bounds = forced, Marr = 0.03, MarrScreen = true }, "hold D, but that asset is");
    }

    [Fact]
    public void An_exposure_out_of_reach_shows_how_far_it_can_go()
    {
        var esg = new Exposure("esg", [new("A", 40), new("B", 60), new("C", 70), new("D", 80)]) { Min = 78 };
        AssertRefused(Variance with { Exposures = [esg], MaxWeight = 0.5 }, "exposure 'esg' is at most 75.");
        AssertRefused(Variance with { Exposures = [esg with { Scores = [new("A", 40)] }] }, "no score for B, C and D");
    }

    [Fact]
    public void Risk_budgets_need_risk_parity_and_every_asset()
    {
        var options = new OptimizeOptions { RiskBudgets = [new("A", 1), new("B", 2), new("C", 1)] };
        AssertRefused(options, "--risk-budgets has no part in --objective sharpe");
        AssertRefused(options with { Objective = "risk-parity" }, "no budget for D");
    }

    [Theory]
    [InlineData("sharpe")]
    [InlineData("sortino")]
    [InlineData("omega")]
    public void A_ratio_that_shorts_make_infinite_is_refused(string objective)
    {
        var options = new OptimizeOptions { Objective = objective, MaxShort = 1 };
        var market = SyntheticMarket.Estimated(40, 20);
        var refusal = Assert.Throws<InputException>(() => Optimizer.Optimize(market, options));
        Assert.Contains("is unbounded: with the shorts", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("20 periods are too few for 40 assets", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_figure_that_a_refusal_gives_is_enough_and_a_little_less_is_not()
    {
        HashSet<string> seen = [];
        Assert.All(Seeds.Repeated(1500), seed =>
        {
            var problem = new RandomMandate(seed);
            if (Cure().Match(RefusalOf(problem.Market, problem.Options) ?? "") is not { Success: true } cure)
            {
                return;
            }

            var option = cure.Groups["option"].Value;
            var figure = References.Number(cure.Groups["figure"].Value);
            var (unit, shortOfIt) = option == "max-trades" ? ("", 1) : ("%", option == "min-return" ? -0.011 : 0.011);
            Assert.DoesNotMatch($"^--{option} ", RefusalAt(figure) ?? "");
            Assert.NotNull(RefusalAt(figure - shortOfIt));
            seen.Add(option);

            string? RefusalAt(double value) =>
                value < 0 && option != "min-return"
                    ? "below zero"
                    : RefusalOf(problem.Market, problem.Options.With(option, Invariant($"{value}{unit}")));
        });

        HashSet<string> kinds = ["max-risk", "max-tracking-error", "max-trades", "max-turnover", "min-return"];
        Assert.Superset(kinds, seen);
    }

    [Theory]
    [InlineData("max-short=20%", "--max-short for D")]
    [InlineData("min-weight=35%", "--min-weight for D")]
    [InlineData("net=90%", "add up to 90%")]
    [InlineData("max-gross=150%", "--max-gross")]
    [InlineData("max-risk=15%", "--max-risk")]
    [InlineData("max-tracking-error=5%", "--max-tracking-error")]
    [InlineData("max-trades=2", "--max-trades")]
    [InlineData("max-assets=2", "--max-assets")]
    public void The_independent_check_catches_each_breach_of_an_option(string tightened, string breach) =>
        AssertCaught(options => Uncorrelated.Options(tightened, options), breach);

    [Fact]
    public void The_independent_check_catches_each_breach_of_a_file()
    {
        AssertCaught(options => options with { Bounds = [new("C") { Min = 0.01 }] }, "--bounds for C");
        AssertCaught(options => options with { Bounds = [new("A") { Max = 0.7 }] }, "--bounds for A");
        AssertCaught(options => options with { Bounds = [new("B") { BuyIn = 0.5 }] }, "--min-weight for B");
        AssertCaught(options => options with { Bounds = [new("CASH") { Max = 0.05 }] }, "--bounds for CASH");
        AssertCaught(options => options with { Groups = [new("X", ["A", "D"]) { MaxAssets = 1 }] }, "count of group X");
        AssertCaught(options => options with { Groups = [new("X", ["C"]) { MinAssets = 1 }] }, "count of group X");
        AssertCaught(options => options with { Groups = [new("X", ["D"]) { IsMinGiven = true }] }, "limits of group X");
        Exposure beta = new("beta", [new("D", 2)]) { Min = -0.5 };
        AssertCaught(options => options with { Exposures = [beta] }, "exposure beta");
    }

    [GeneratedRegex(
        @"^--(?<option>\S+) .*(?:other limits is|these limits is|turnover of(?! at)|weight of|One with) "
        + @"(?<figure>-?[\d.]*\d)%?(?:\. | does)")]
    private static partial Regex Cure();

    private static string? RefusalOf(Market market, OptimizeOptions options) =>
        Record.Exception(() => SearchPlan.Create(market, options)) is { } error
            ? Assert.IsType<InputException>(error).Message
            : null;

    private static void AssertRefused(OptimizeOptions options, string explanation) =>
        Assert.Contains(explanation, RefusalOf(Market, options), StringComparison.Ordinal);

    private static void AssertCaught(Func<OptimizeOptions, OptimizeOptions> tighten, string breach)
    {
        var market = Market.With(new WeightsBenchmark([0.25, 0.25, 0.25, 0.25], Market));
        Holding[] holdings = [new("A", 0.8, 0), new("B", 0.4, 0), new("CASH", 0.1, 0), new("D", -0.3, 0)];
        var met = Uncorrelated.Options("cash=0 max-short=0.3 max-gross=1.6 max-assets=3 max-trades=3 max-risk=18%") with
        {
            Holdings = new CurrentHoldings(HoldingUnit.Weight, [new("D", 1)]),
        };

        Assert.Empty(FeasibilityCheck.Breaches(market, met, holdings));
        var found = Assert.Single(FeasibilityCheck.Breaches(market, tighten(met), holdings));
        Assert.Contains(breach, found, StringComparison.Ordinal);
    }
}
