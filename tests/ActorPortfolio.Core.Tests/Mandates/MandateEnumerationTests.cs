using ActorPortfolio.Core.Tests.Proofs;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;
using Xunit.Abstractions;

namespace ActorPortfolio.Core.Tests.Mandates;

public class MandateEnumerationTests(ITestOutputHelper output)
{
    private const int QuickShare = 500;

    private enum Verdict
    {
        Proved,
        Unproved,
        Impossible,
        Unbounded,
    }

    [Fact]
    public void Small_mandates_match_enumeration_by_an_independent_solver()
    {
        var verdicts = new Dictionary<Verdict, int>();
        Assert.All(Seeds.Repeated(QuickShare), seed =>
        {
            var verdict = Compare(new RandomMandate(seed));
            verdicts[verdict] = verdicts.GetValueOrDefault(verdict) + 1;
        });

        output.WriteLine(string.Join(", ", verdicts));
        Assert.True(verdicts[Verdict.Proved] > verdicts.Values.Sum() / 3, "too few of the problems have an answer");
    }

    /// <summary>Cash earns just the MARR, so the least cost is zero but for the rounding of the return.</summary>
    [Fact]
    public void The_rounding_of_a_return_does_not_hide_a_proof() =>
        Assert.Equal(Verdict.Proved, Compare(new RandomMandate(seed: 4476)));

    [Fact]
    public void Cash_above_the_MARR_leaves_a_ratio_with_a_ridge_finite() =>
        Assert.Equal(Verdict.Proved, Compare(new RandomMandate(seed: 5150)));

    private static Verdict Compare(RandomMandate problem)
    {
        var mandate = new PlainMandate(problem);
        OptimizeResult result;
        try
        {
            result = Optimizer.Optimize(problem.Market, problem.Options, threads: 1);
        }
        catch (InputException refusal)
        {
            return CompareRefusal(refusal.Message, new StanceEnumeration(mandate, problem.Options).Run());
        }

        mandate.GilliPenalty = result.Parameters.FirstOrDefault(used => used.Key == "gilli-penalty").Value;
        var oracle = new StanceEnumeration(mandate, problem.Options).Run();
        if (double.IsInfinity(result.Value))
        {
            return CompareRefusal("unbounded", oracle);
        }

        var cost = mandate.CostOfValue(result.Value);
        var allowance = (1e-6 * Math.Abs(cost)) + (1e-9 * (mandate.IsRatio ? 1 : problem.Scale * problem.Scale));
        var story = $"{result.Objective} gave {cost} with a gap of {result.Gap}, and enumeration {oracle.LowestCost} "
            + $"at {string.Join(' ', oracle.Best)}; ours is at {string.Join(' ', result.Holdings)}";
        var isTiny = HoldToFormulas(mandate, result, cost, allowance);
        if (problem.Options.Objective == "var")
        {
            Assert.True(double.IsFinite(oracle.LowestCost), story);
            return result.IsOptimal ? Verdict.Proved : Verdict.Unproved;
        }

        Assert.True(cost <= oracle.LowestCost + allowance && (isTiny || cost >= oracle.LowestCost - allowance), story);
        Assert.True(result.IsOptimal, story);
        HoldTreeToOptimum(problem, mandate, cost, allowance);
        return Verdict.Proved;
    }

    private static Verdict CompareRefusal(string message, StanceEnumeration oracle)
    {
        var story = $"'{message}', but enumeration found {oracle.LowestCost} at {string.Join(' ', oracle.Best)}";
        if (message.Contains("unbounded", StringComparison.Ordinal))
        {
            Assert.True(oracle.LowestCost < -StanceEnumeration.LargestRatio, story);
            return Verdict.Unbounded;
        }

        Assert.True(double.IsPositiveInfinity(oracle.LowestCost), story);
        Assert.DoesNotContain("could not prove", message, StringComparison.Ordinal);
        return Verdict.Impossible;
    }

    /// <returns>Whether it is a ratio with less excess than enumeration looks at.</returns>
    private static bool HoldToFormulas(PlainMandate mandate, OptimizeResult result, double cost, double allowance)
    {
        var weights = mandate.InOrder(result.Holdings.Select(held => KeyValuePair.Create(held.Asset, held.Weight)));
        var x = Array.ConvertAll(weights, weight => (Dual)weight);
        Assert.InRange(mandate.Breach(x).Value, -1, 1e-9);
        Assert.True(mandate.MeetsCounts(i => weights[i] != 0, i => Math.Abs(weights[i] - mandate.Held[i]) > 1e-9));
        if (!mandate.IsRatio)
        {
            Assert.Equal(mandate.Cost(x).Value, cost, allowance);
            return false;
        }

        var (excess, risk) = mandate.Ratio(x);
        Assert.Equal(-excess.Value / risk.Value, cost, allowance);
        return excess.Value < StanceEnumeration.LeastExcess;
    }

    /// <summary>
    /// With no search to start it, the tree must get there too, and its bound must hold at every step.
    /// </summary>
    private static void HoldTreeToOptimum(RandomMandate problem, PlainMandate mandate, double optimum, double allowance)
    {
        var (model, anchor) = ModelBuilder.BuildProblem(problem.Market, problem.Options);
        var solver = Relaxations.For(model);
        var tree = new BranchAndBound(solver, model.Bounds, solver.Relax([], [], null), anchor);
        for (; !tree.IsDone; tree.Step())
        {
            Assert.False(CostOf(tree.Bound) > optimum + allowance, $"false bound {CostOf(tree.Bound)} on {optimum}");
        }

        Assert.Equal(optimum, CostOf(tree.Best!.Cost), allowance);
        SplitTrials.HoldToOptimum(model, anchor, tree.Best);

        double CostOf(double own) => double.IsFinite(own) ? mandate.CostOfValue(model.Objective.ValueOf(own)) : own;
    }
}
