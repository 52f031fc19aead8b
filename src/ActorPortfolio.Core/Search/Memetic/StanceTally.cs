using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Memetic;

/// <summary>A change of one asset's stance.</summary>
internal readonly record struct Shift(int Asset, Stance To);

/// <summary>A stance for every asset, and what they add up to under each limit on counts.</summary>
internal sealed class StanceTally
{
    private const int MendingStepsPerBreach = 20;

    private readonly StanceRules rules;
    private readonly Stance[] stances;
    private readonly int[] counts;

    // What the stances' floors leave of the budget.
    private double room;

    public StanceTally(StanceRules rules, double budget, Portfolio portfolio)
    {
        this.rules = rules;
        stances = rules.Of(portfolio);
        room = budget - portfolio.Assets.Sum(asset => FloorOf(asset, stances[asset]));
        counts = Array.ConvertAll(rules.Counts, limit => rules.Count(limit, stances));
        Breach = rules.Counts.Select((limit, index) => limit.Breach(counts[index])).Sum();
    }

    /// <summary>By how many the counts break their limits, together.</summary>
    public int Breach { get; private set; }

    public Stance this[int asset] => stances[asset];

    /// <returns>The shift that takes it back.</returns>
    public Shift Apply(Shift shift)
    {
        var (asset, to) = shift;
        var from = stances[asset];
        stances[asset] = to;
        room -= FloorOf(asset, to) - FloorOf(asset, from);
        foreach (var index in rules.CountsOf[asset])
        {
            var limit = rules.Counts[index];
            var counted = rules.Counted(limit, asset);
            Breach -= limit.Breach(counts[index]);
            counts[index] += ((to & counted) != Stance.None ? 1 : 0) - ((from & counted) != Stance.None ? 1 : 0);
            Breach += limit.Breach(counts[index]);
        }

        return new Shift(asset, from);
    }

    /// <summary>Whether the floors are within the budget after a shift, or at least no further from it.</summary>
    public bool Fits(Shift shift)
    {
        var added = FloorOf(shift.Asset, shift.To) - FloorOf(shift.Asset, stances[shift.Asset]);
        return added <= Math.Max(room, 0) + Tolerances.Dust;
    }

    public int BreachAfter(Shift shift)
    {
        var back = Apply(shift);
        var breach = Breach;
        Apply(back);
        return breach;
    }

    /// <summary>Shifts random members of broken limits, where that makes nothing worse, until none is broken.</summary>
    /// <returns>Whether it got there.</returns>
    public bool Mend(ref Rng random)
    {
        for (var stepsLeft = MendingStepsPerBreach * (Breach + 2); Breach > 0 && stepsLeft > 0; stepsLeft--)
        {
            var broken = rules.Counts.Index().Where(pair => pair.Item.Breach(counts[pair.Index]) > 0).ToArray();
            var (index, limit) = broken[random.Next(broken.Length)];
            var shifts = ShiftsThatMend(limit, isCrowded: counts[index] > limit.Most);
            if (shifts is [])
            {
                return false;
            }

            // Of two tries the better, so that a limit is not mended only by breaking another.
            var first = shifts[random.Next(shifts.Count)];
            var second = shifts[random.Next(shifts.Count)];
            Apply(BreachAfter(second) < BreachAfter(first) ? second : first);
        }

        return Breach == 0;
    }

    private double FloorOf(int asset, Stance stance) => stance == Stance.Out ? 0 : rules.RangeOf(asset, stance).Floor;

    private List<Shift> ShiftsThatMend(CountLimit limit, bool isCrowded)
    {
        List<Shift> shifts = [];
        foreach (var asset in limit.Members)
        {
            var counted = rules.Counted(limit, asset);
            var wanted = rules.Allowed[asset] & (isCrowded ? ~counted : counted);
            var isCounted = (stances[asset] & counted) != Stance.None;
            if (isCounted == isCrowded && wanted != Stance.None)
            {
                var free = wanted & Stance.Free;
                shifts.Add(new Shift(asset, free != Stance.None ? free : wanted));
            }
        }

        return shifts;
    }
}
