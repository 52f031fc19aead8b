using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Perspective;
using ActorPortfolio.Proofs.Splits;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Core.Tests.Proofs;

/// <summary>Holds the perspective tree of each kind of split to an optimum that is known another way.</summary>
internal static class SplitTrials
{
    private const double Share = 1e-7;

    /// <param name="model">The problem.</param>
    /// <param name="poor">A feasible portfolio that no search has improved.</param>
    /// <param name="optimum">The best one.</param>
    /// <returns>The kinds of split that applied.</returns>
    public static List<string> HoldToOptimum(Model model, Portfolio poor, Portfolio optimum)
    {
        List<string> tried = [];
        if (FormBuilder.Of(model, poor) is not { } form)
        {
            return tried;
        }

        var open = IBranching.For(Relaxations.For(model), model.Bounds).AllOpen();
        var allowance = Share * (Math.Abs(optimum.Cost) + (1e-3 * model.Objective.Scale));
        foreach (var (kind, split) in SplitsOf(form, open).Where(one => one.Split.Suits(form)))
        {
            tried.Add(kind);
            var tree = new PerspectiveTree(model, form, split, open);
            Assert.False(tree.RootBound > optimum.Cost + allowance, $"{kind}: {tree.RootBound} > {optimum.Cost}");
            Walk(tree, Node.Pack(open), poor, optimum.Cost, allowance, kind);

            // A stand-in that is only just too costly lets the bounds cut all they can, and only the optimum beats it.
            var rival = poor with { Cost = optimum.Cost + (4 * allowance) };
            Walk(tree, Node.Pack(tree.RootBelow(rival.Cost)), rival, optimum.Cost, allowance, kind);
        }

        return tried;
    }

    /// <summary>The free diagonal, a tuning that has hardly begun, and one that has nearly converged.</summary>
    public static IEnumerable<(string Kind, Split Split)> SplitsOf(QuadraticForm form, Stance[] open)
    {
        if (FreeSplit.Of(form) is { } free)
        {
            yield return ("free", free);
        }

        Tuning? tuning = null;
        for (var stage = 1; stage <= 4; stage++)
        {
            (tuning, var split, _) = SplitTuner.Advance(form, open, tuning, threads: 1);
            if (split is not null && stage is (1 or 4))
            {
                yield return (form.IsLongOnly ? "nonnegative" : "diagonal", split);
            }
        }
    }

    /// <summary>
    /// A few nodes at a time, so that every bound on the way is checked, and every node is picked up again.
    /// </summary>
    private static void Walk(
        PerspectiveTree tree, byte[] root, Portfolio best, double optimum, double allowance, string kind)
    {
        Node[] open = [new Node(root, new Relaxed(null, tree.RootBound))];
        var closed = double.PositiveInfinity;
        while (open.Length > 0)
        {
            var subtree = new Subtree(open, MostWork: long.MaxValue / 2, MostSolves: 5, MostQueued: 0);
            var result = tree.Explore(subtree, best, Tolerances.NodeGap, horizon: double.PositiveInfinity);
            open = [.. Enumerable.Reverse(result.Open)];
            best = result.Best ?? best;
            closed = Math.Min(closed, result.ClosedBound);
            var bound = open.Select(node => node.Bound).Append(closed).Min();
            Assert.False(bound > optimum + allowance, $"{kind}: a false bound of {bound} on {optimum}");
        }

        Assert.True(best.Cost <= optimum + allowance, $"{kind}: it ended at {best.Cost}, not {optimum}");
    }
}
