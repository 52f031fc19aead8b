using System.Runtime.CompilerServices;
using ActorPortfolio.Limits;

namespace ActorPortfolio.Search;

/// <summary>A portfolio that changes by moves of weight from one asset to another, and keeps every limit as it does.</summary>
internal sealed class WorkingPortfolio(PortfolioLimits limits)
{
    private const double Dust = PortfolioLimits.Dust;

    private readonly double[] weights = new double[limits.Count];
    private readonly int[] held = new int[limits.Count];
    private readonly int[] placeInHeld = new int[limits.Count];
    private readonly double[] rowTotals = new double[limits.Rows.Length];
    private readonly double floor = limits.Floor;
    private readonly double cap = limits.Cap;
    private readonly int fewest = limits.MinAssets;
    private readonly int most = limits.MaxAssets;
    private readonly bool linked = limits.HasLinkedLimits;
    private double bought;

    public int HeldCount { get; private set; }

    /// <summary>The held assets, in no particular order.</summary>
    public ReadOnlySpan<int> Held => held.AsSpan(0, HeldCount);

    public double this[int asset] => weights[asset];

    public void Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> values)
    {
        foreach (var asset in Held)
        {
            weights[asset] = 0;
        }

        HeldCount = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            Hold(assets[i]);
            weights[assets[i]] = values[i];
        }

        for (var row = 0; row < rowTotals.Length; row++)
        {
            rowTotals[row] = limits.Rows[row].Total(assets, values);
        }

        bought = limits.Turnover?.Bought(assets, values) ?? 0;
    }

    public (int[] Assets, double[] Weights) Snapshot()
    {
        var assets = Held.ToArray();
        Array.Sort(assets);
        return (assets, Array.ConvertAll(assets, asset => weights[asset]));
    }

    /// <summary>
    /// The feasible amount nearest to the wanted one, or 0 where there is none (Alg. 6). A newcomer gets at least the
    /// floor, or the seller's whole place in a full portfolio; a seller stops at the floor, and from there sells out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Feasible(int seller, int buyer, double wanted)
    {
        var room = cap - weights[buyer];
        if (linked)
        {
            room = Math.Min(room, LinkedRoom(seller, buyer));
        }

        // Whether the buyer is new is a toss-up, so each test of it comes after one that the processor can predict.
        var enters = weights[buyer] == 0;
        var has = weights[seller];
        var spare = has - floor;
        var least = floor > Dust && enters ? floor : Dust;
        var amount = wanted > least ? wanted : least;
        var replaces = HeldCount == most && enters;
        if (replaces || amount > has - Dust || spare < least)
        {
            if (has <= room + Dust && (enters || HeldCount > fewest))
            {
                return has;
            }

            if (replaces || (floor == 0 && has <= room + Dust))
            {
                return 0;
            }
        }

        amount = amount < spare ? amount : spare;
        amount = amount < room ? amount : room;
        return amount >= least ? amount : 0;
    }

    /// <summary>Whether the minimum return, a group or the turnover limit stands in the way of a move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBlocked(int seller, int buyer, double wanted) => LinkedRoom(seller, buyer) < wanted;

    /// <summary>Makes a move whose amount <see cref="Feasible"/> gave, or takes one back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int seller, int buyer, double amount)
    {
        if (linked)
        {
            MoveLinked(seller, buyer, amount);
        }

        var left = weights[seller] - amount;
        weights[seller] = left == 0 || left > floor ? left : floor;
        if (left == 0)
        {
            var last = held[--HeldCount];
            held[placeInHeld[seller]] = last;
            placeInHeld[last] = placeInHeld[seller];
        }

        if (weights[buyer] == 0)
        {
            Hold(buyer);
        }

        var grown = weights[buyer] + amount;
        weights[buyer] = grown < cap ? grown : cap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hold(int asset)
    {
        placeInHeld[asset] = HeldCount;
        held[HeldCount++] = asset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LinkedRoom(int seller, int buyer)
    {
        var room = double.PositiveInfinity;
        for (var index = 0; index < rowTotals.Length; index++)
        {
            var row = limits.Rows[index];
            var rate = row.Coefficients[buyer] - row.Coefficients[seller];
            if (rate != 0)
            {
                room = Math.Min(room, ((rate > 0 ? row.Most : row.Least) - rowTotals[index]) / rate);
            }
        }

        // Undoing an earlier sale or purchase costs no turnover.
        return limits.Turnover is not { } turnover ? room : Math.Min(
            room,
            turnover.MostBought - bought + Math.Max(turnover.Held[buyer] - weights[buyer], 0) + Math.Max(weights[seller] - turnover.Held[seller], 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveLinked(int seller, int buyer, double amount)
    {
        for (var index = 0; index < rowTotals.Length; index++)
        {
            rowTotals[index] += amount * (limits.Rows[index].Coefficients[buyer] - limits.Rows[index].Coefficients[seller]);
        }

        if (limits.Turnover is { Held: var before })
        {
            bought += Math.Max(amount - Math.Max(before[buyer] - weights[buyer], 0), 0) - Math.Min(amount, Math.Max(weights[seller] - before[seller], 0));
        }
    }
}
