using System.Runtime.InteropServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;
using static ActorPortfolio.Search.Memetic.SwapEstimates;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Ranks the changes of one or two stances that keep the counts, by <see cref="SwapEstimates"/>. A leaver is pinned, at
/// zero or at its present holding, and an entrant is set free from there.
/// </summary>
internal sealed class StanceMoves
{
    private readonly Model model;
    private readonly StanceRules rules;
    private readonly SwapEstimates estimates;
    private readonly CovarianceMatrix covariance;
    private readonly List<int> free = [];
    private readonly List<Leaver> leavers = [];
    private readonly List<Entrant> entrants = [];
    private readonly int[] block = new int[Block];

    public StanceMoves(Model model, StanceRules rules)
    {
        this.model = model;
        this.rules = rules;
        covariance = model.Objective switch
        {
            MomentObjective { Formula.IsLinear: true } when model.RiskCaps is [var cap, ..] => cap.Risk.Matrix,
            MomentObjective objective => objective.Covariance,
            _ => model.Market.Covariance,
        };
        estimates = new SwapEstimates(covariance, keepsBudget: true);
    }

    /// <summary>The arithmetic done so far, in multiply-adds or so.</summary>
    public long Work { get; private set; }

    public int FreeCount => free.Count;

    public int EntrantCount => entrants.Count;

    /// <summary>Takes a solved point, and lists its leavers, and its entrants with the most promising first.</summary>
    public void Load(Portfolio point, StanceTally tally, Lagrangian lagrangian)
    {
        free.Clear();
        leavers.Clear();
        entrants.Clear();
        free.AddRange(point.Assets.Where(asset => (tally[asset] & Stance.Free) != Stance.None));
        estimates.Load(CollectionsMarshal.AsSpan(free), lagrangian.Curvature(point));
        for (var asset = 0; asset < model.Count; asset++)
        {
            var weight = tally[asset] == Stance.Out ? 0 : point.WeightOf(asset);
            ListShifts(asset, tally[asset], weight, lagrangian);
        }

        entrants.Sort((a, b) => a.Score != b.Score ? a.Score.CompareTo(b.Score) : a.Order - b.Order);
        Work += (long)free.Count * free.Count * (free.Count + 30);
        Work += (long)model.Count * (lagrangian.WorkPerAsset + 100);
    }

    /// <summary>Offers the changes of one leaver alone.</summary>
    public void OfferDrops(StanceTally tally, SetChanges changes)
    {
        for (var leaver = 0; leaver < leavers.Count; leaver++)
        {
            var (shift, place, removed, exitCost) = leavers[leaver];
            if (tally.BreachAfter(shift) == 0)
            {
                var bend = place == NoLeaver ? 0 : estimates.DropCost(place, removed);
                changes.Offer(exitCost + bend, leaver, AssetSets.None);
            }
        }
    }

    /// <summary>Offers the changes that bring in one of a range of entrants.</summary>
    public void OfferEntrants(int from, int to, StanceTally tally, ReadOnlySpan<int> tabu, SetChanges changes)
    {
        for (var first = from; first < to; first += Block)
        {
            var count = Math.Min(Block, to - first);
            LoadBlock(first, count, tabu);
            OfferPairs(AssetSets.None, first, count, tally, changes);
            for (var leaver = 0; leaver < leavers.Count; leaver++)
            {
                var back = tally.Apply(leavers[leaver].Shift);
                OfferPairs(leaver, first, count, tally, changes);
                tally.Apply(back);
            }

            Work += (long)Block * ((free.Count * free.Count / 2) + (4 * leavers.Count));
        }
    }

    /// <summary>The shifts of a change that was offered: the leaver's, then the entrant's.</summary>
    public Shift[] ShiftsOf(SetChange change)
    {
        Shift[] leaving = change.Leaving == AssetSets.None ? [] : [leavers[change.Leaving].Shift];
        return change.Entering == AssetSets.None ? leaving : [.. leaving, entrants[change.Entering].Shift];
    }

    private void ListShifts(int asset, Stance stance, double weight, Lagrangian lagrangian)
    {
        var slope = lagrangian.SlopeOf(asset);
        var isFree = (stance & Stance.Free) != Stance.None;
        foreach (var other in StanceRules.Each)
        {
            if (!rules.Allowed[asset].HasFlag(other) || stance.HasFlag(other))
            {
                continue;
            }

            var (floor, cap) = rules.RangeOf(asset, other);
            if ((other & Stance.Free) == Stance.None)
            {
                var exitCost = lagrangian.Term(asset, slope, floor) - lagrangian.Term(asset, slope, weight);
                var place = isFree ? free.BinarySearch(asset) : NoLeaver;
                leavers.Add(new Leaver(new Shift(asset, other), place, weight - floor, exitCost));
            }
            else if (!isFree)
            {
                AddEntrant(new Shift(asset, rules.Widened(asset, other)), slope, weight, floor, cap, lagrangian);
            }
        }
    }

    /// <summary>Up and down are priced apart, since a kink lies just where the asset is pinned.</summary>
    private void AddEntrant(Shift shift, double slope, double weight, double floor, double cap, Lagrangian lagrangian)
    {
        var asset = shift.Asset;
        var risk = Math.Sqrt(Math.Max(covariance.Variances[asset], Tolerances.Dust * covariance.TypicalVariance));
        if (cap > weight)
        {
            var up = lagrangian.Rows.SlopeAbove(asset, slope, weight);
            entrants.Add(new Entrant(shift, up, Math.Max(floor - weight, 0), cap - weight, up / risk, entrants.Count));
        }

        if (floor < weight)
        {
            var down = lagrangian.Rows.SlopeBelow(asset, slope, weight);
            var most = Math.Min(cap - weight, 0);
            entrants.Add(new Entrant(shift, down, floor - weight, most, -down / risk, entrants.Count));
        }
    }

    private void LoadBlock(int first, int count, ReadOnlySpan<int> tabu)
    {
        for (var j = 0; j < count; j++)
        {
            var entrant = entrants[first + j];
            block[j] = entrant.Shift.Asset;

            // No change with a slope that is not a number is below any threshold.
            estimates.SetEntrant(j, tabu.Contains(block[j]) ? double.NaN : entrant.Slope, entrant.Least, entrant.Most);
        }

        estimates.LoadBlock(block.AsSpan(0, count));
    }

    /// <summary>The tally has the leaver's shift already.</summary>
    private void OfferPairs(int leaver, int first, int count, StanceTally tally, SetChanges changes)
    {
        var none = new Leaver(new Shift(AssetSets.None, Stance.None), NoLeaver, 0, 0);
        var (shift, place, removed, exitCost) = leaver == AssetSets.None ? none : leavers[leaver];
        if (!estimates.Estimate(place, removed, exitCost, count, changes.Threshold))
        {
            return;
        }

        for (var j = 0; j < count; j++)
        {
            var entering = entrants[first + j].Shift;
            var isPromising = estimates.Changes[j] < changes.Threshold && entering.Asset != shift.Asset;
            if (isPromising && tally.Fits(entering) && tally.BreachAfter(entering) == 0)
            {
                changes.Offer(estimates.Changes[j], leaver, first + j);
            }
        }
    }

    /// <param name="Shift">Where it is pinned.</param>
    /// <param name="Place">Its place among the free assets; none for one that was pinned elsewhere.</param>
    /// <param name="Removed">The weight that it loses.</param>
    /// <param name="ExitCost">What that costs, apart from curvature.</param>
    private readonly record struct Leaver(Shift Shift, int Place, double Removed, double ExitCost);

    /// <param name="Shift">How it is set free.</param>
    /// <param name="Slope">Its reduced cost in the direction that it goes.</param>
    /// <param name="Least">The least weight that it gains, which is negative for a sale.</param>
    /// <param name="Most">The most.</param>
    /// <param name="Score">What its first step costs, for its risk.</param>
    /// <param name="Order">Breaks ties.</param>
    private readonly record struct Entrant(
        Shift Shift, double Slope, double Least, double Most, double Score, int Order);
}
