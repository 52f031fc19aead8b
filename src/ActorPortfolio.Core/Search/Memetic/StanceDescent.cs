using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Swap search for any objective under bounds that are not plain. Its stances always meet the counts. While they
/// cannot meet the other limits, the same steps shrink the breach, as the solver's duals then measure that.
/// </summary>
internal sealed class StanceDescent : ISetDescent
{
    private const int Shakes = 4;
    private const double SmallestGain = 1e-10;

    // With hundreds of holdings a descent could take minutes, and a time limit cannot end an epoch.
    private const long MostWork = 400_000_000;

    private readonly Model model;
    private readonly StanceRules rules;
    private readonly IWeightSolver solver;
    private readonly StanceMoves moves;
    private readonly SetChanges changes;
    private readonly bool isLongOnly;

    // Only a moment objective's estimates are optimistic. Others are a guess, and their solves are dear.
    private readonly double threshold;

    public StanceDescent(Model model, StanceRules rules)
    {
        this.model = model;
        this.rules = rules;
        solver = Relaxations.WeightsOf(model);
        moves = new StanceMoves(model, rules);
        isLongOnly = model.Bounds.Floors.Min() >= 0;
        var isQuadratic = model.Objective is MomentObjective;
        changes = new SetChanges(isQuadratic ? 16 : 8);
        threshold = isQuadratic ? 0 : double.PositiveInfinity;
    }

    public long Evaluations { get; private set; }

    /// <summary>Whether a descent ends at the first portfolio that meets the limits.</summary>
    public bool OnlyRepairs { get; init; }

    private long Work => solver.Work + moves.Work;

    public Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        solver.Forget();
        var lastWork = Work + MostWork;
        set = isLongOnly ? AssetSets.Fitted(set, model.Bounds, ref random) : set;
        if (First(set, near, tabu, ref random) is not { } present)
        {
            return null;
        }

        while (Work < lastWork && !IsEnd(present, near))
        {
            var tally = new StanceTally(rules, model.Bounds.Budget, present.Point);
            moves.Load(present.Point, tally, solver.Lagrangian());
            var better = Improve(present, tally, near, tabu);
            if (better is null && !tabu.IsEmpty)
            {
                tabu = [];
                better = Improve(present, tally, near, tabu);
            }

            better ??= Shaken(present, tally, ref random);
            if (better is null)
            {
                break;
            }

            present = better;
        }

        var (assets, weights, _) = present.Point;
        return present.IsFeasible ? model.Objective.Evaluate(assets, weights) : null;
    }

    /// <summary>Back at the portfolio that it came from, the neighbours have been tried.</summary>
    private bool IsEnd(Trial present, Portfolio near)
    {
        var point = present.Point;
        var isBack = present.HasMoved && point.HasAssets(near.Assets) && !point.Beats(near) && !near.Beats(point, 1e-9);
        return present.IsFeasible && (OnlyRepairs || isBack || model.Objective.IsUnbounded(point.Cost));
    }

    /// <summary>Stances that hold about the set and meet the counts, solved.</summary>
    private Trial? First(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        var tally = new StanceTally(rules, model.Bounds.Budget, near);
        for (var asset = 0; asset < model.Count; asset++)
        {
            var isInSet = Array.BinarySearch(set, asset) >= 0;
            tally.Apply(new Shift(asset, FirstStance(asset, tally[asset], isInSet, tabu.Contains(asset))));
        }

        if (!tally.Mend(ref random))
        {
            return null;
        }

        // An asset with a buy-in takes the side that it would choose without one.
        var trial = Solve(tally, near, double.PositiveInfinity);
        var undecided = Enumerable.Range(0, model.Count)
            .Where(asset => tally[asset] == Stance.Free && model.Bounds.BuyIns[asset] > 0)
            .ToArray();
        foreach (var asset in undecided)
        {
            tally.Apply(new Shift(asset, trial.Point.WeightOf(asset) < 0 ? Stance.Short : Stance.Long));
        }

        return undecided is [] ? trial : Solve(tally, trial.Point, double.PositiveInfinity);
    }

    private Stance FirstStance(int asset, Stance present, bool isInSet, bool wasKicked)
    {
        var allowed = rules.Allowed[asset];
        if (!isInSet && allowed.HasFlag(Stance.Out))
        {
            return Stance.Out;
        }

        // A kicked asset that is in the set all the same changes between being kept and being traded.
        var keeps = allowed.HasFlag(Stance.Kept) && (present == Stance.Kept) != wasKicked;
        return keeps ? Stance.Kept : allowed & Stance.Free;
    }

    /// <summary>The first change that gains; the solver is then left on it.</summary>
    private Trial? Improve(Trial present, StanceTally tally, Portfolio near, ReadOnlySpan<int> tabu)
    {
        // A drop mends a packed set most easily, and would leave the sets of its size unsearched.
        var dropsLast = !present.IsFeasible && isLongOnly && model.Bounds.IsPacked(present.Point.Assets);
        var shortlist = Math.Min(48 + (2 * moves.FreeCount), moves.EntrantCount);
        changes.Clear(threshold);
        if (!dropsLast)
        {
            moves.OfferDrops(tally, changes);
        }

        moves.OfferEntrants(0, shortlist, tally, tabu, changes);
        var better = FirstGain(present, tally);

        // The whole market is searched only from a portfolio that is a gain already, or that is none yet.
        var isWorthMore = !present.IsFeasible || present.Point.Cost < near.Cost;
        if (better is null && isWorthMore && tabu.IsEmpty)
        {
            changes.Clear(threshold);
            moves.OfferEntrants(shortlist, moves.EntrantCount, tally, tabu, changes);
            better = FirstGain(present, tally);
        }

        if (better is null && dropsLast)
        {
            changes.Clear(threshold);
            moves.OfferDrops(tally, changes);
            better = FirstGain(present, tally);
        }

        return better;
    }

    private Trial? FirstGain(Trial present, StanceTally tally)
    {
        var toBeat = present.IsFeasible ? present.Point.Cost : double.PositiveInfinity;
        foreach (var change in changes.Kept)
        {
            var shifts = moves.ShiftsOf(change);
            var backs = Array.ConvertAll(shifts, tally.Apply);
            var trial = Solve(tally, present.Point, toBeat);
            Array.ForEach(backs, back => tally.Apply(back));
            if (IsGain(trial, present))
            {
                return trial with { HasMoved = true };
            }
        }

        return null;
    }

    private Trial? Shaken(Trial present, StanceTally tally, ref Rng random)
    {
        var holdings = present.Point.Assets.Length;
        for (var shake = 0; shake < Shakes && present.IsFeasible && solver.Shake(holdings, ref random); shake++)
        {
            var trial = Solve(tally, present.Point, double.PositiveInfinity);
            if (IsGain(trial, present))
            {
                return trial;
            }
        }

        return null;
    }

    private bool IsGain(Trial trial, Trial present)
    {
        if (present.IsFeasible)
        {
            var smallest = (SmallestGain * Math.Abs(present.Point.Cost)) + solver.CostRounding;
            return trial.IsFeasible && trial.Point.Cost < present.Point.Cost - smallest;
        }

        return trial.IsFeasible || Breach(trial.Point) < Breach(present.Point) * (1 - 1e-6);
    }

    /// <summary>The solvers mend the budget first, then the rows, then the caps, so each outweighs the next.</summary>
    private double Breach(Portfolio point) => model.BreachesOf(point) switch
    {
        ( > 0 and var budget, _, _) => 2 + budget,
        (_, > 0 and var rows, _) => 1 + (rows / (1 + rows)),
        var (_, _, caps) => caps / (1 + caps),
    };

    private Trial Solve(StanceTally tally, Portfolio start, double toBeat)
    {
        List<Variable> variables = [];
        for (var asset = 0; asset < model.Count; asset++)
        {
            var isLastChance = variables.Count == 0 && asset == model.Count - 1;
            if (tally[asset] != Stance.Out || isLastChance)
            {
                var (floor, cap) = rules.RangeOf(asset, tally[asset]);
                variables.Add(new Variable(asset, floor, cap, Math.Clamp(start.WeightOf(asset), floor, cap)));
            }
        }

        Evaluations++;
        var found = solver.Solve([.. variables], toBeat);
        return new Trial(found ?? solver.Point(), IsFeasible: found is not null);
    }

    /// <param name="Point">The best weights of some stances, or those nearest to the limits.</param>
    /// <param name="IsFeasible">Whether they meet the limits, and so have a cost.</param>
    private sealed record Trial(Portfolio Point, bool IsFeasible)
    {
        public bool HasMoved { get; init; }
    }
}
