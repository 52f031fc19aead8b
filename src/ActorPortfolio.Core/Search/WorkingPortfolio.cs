using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>A portfolio that changes by moves of weight from one asset to another, and keeps every limit.</summary>
internal sealed class WorkingPortfolio
{
    private const double Dust = Tolerances.Dust;

    private readonly Model model;
    private readonly Position[] positions;
    private readonly int[] held;
    private readonly Row[] rows;
    private readonly double[] rowTotals;
    private readonly int fewest;
    private readonly int most;

    public WorkingPortfolio(Model model)
    {
        this.model = model;
        held = new int[model.Count];
        rows = model.Limits;
        rowTotals = new double[rows.Length];
        fewest = model.Bounds.MinAssets;
        most = model.Bounds.MaxAssets;
        positions = new Position[model.Count];
        for (var asset = 0; asset < positions.Length; asset++)
        {
            positions[asset] = new Position { BuyIn = model.Bounds.BuyIns[asset], Cap = model.Bounds.Caps[asset] };
        }
    }

    public int HeldCount { get; private set; }

    /// <summary>The held assets, in no particular order.</summary>
    public ReadOnlySpan<int> Held => held.AsSpan(0, HeldCount);

    public double this[int asset] => positions[asset].Weight;

    public void Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        foreach (var asset in Held)
        {
            positions[asset].Weight = 0;
        }

        HeldCount = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            Hold(assets[i]);
            positions[assets[i]].Weight = weights[i];
        }

        for (var row = 0; row < rows.Length; row++)
        {
            rowTotals[row] = model.Total(rows[row], assets, weights);
        }
    }

    public (int[] Assets, double[] Weights) Snapshot()
    {
        var assets = Held.ToArray();
        Array.Sort(assets);
        return (assets, Array.ConvertAll(assets, asset => this[asset]));
    }

    /// <summary>
    /// The feasible amount nearest to the wanted one, or 0 where there is none (Alg. 6). A newcomer gets at least its
    /// buy-in, or the seller's whole place in a full portfolio; a seller stops at its buy-in, and from there sells out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Feasible(int seller, int buyer, double wanted)
    {
        ref readonly var selling = ref positions[seller];
        ref readonly var buying = ref positions[buyer];
        var room = buying.Cap - buying.Weight;
        if (rows.Length > 0)
        {
            room = Math.Min(room, RoomInRows(seller, buyer));
        }

        // Whether the buyer is new is a toss-up, so each test of it comes after one that the processor can predict.
        var enters = buying.Weight == 0;
        var has = selling.Weight;
        var spare = has - selling.BuyIn;
        var least = buying.BuyIn > Dust && enters ? buying.BuyIn : Dust;
        var amount = wanted > least ? wanted : least;
        var replaces = HeldCount == most && enters;
        if (replaces || amount > has - Dust || spare < least)
        {
            var allFits = has <= room + Dust;
            var maySellOut = enters ? has >= buying.BuyIn - Dust : HeldCount > fewest;
            if (allFits && maySellOut)
            {
                return has;
            }

            // Without a buy-in to stop at, the seller would be left with nothing, which the count forbids.
            if (replaces || (allFits && selling.BuyIn == 0))
            {
                return 0;
            }
        }

        amount = amount < spare ? amount : spare;
        amount = amount < room ? amount : room;
        return amount >= least ? amount : 0;
    }

    /// <summary>Whether a row stands in the way of a move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBlocked(int seller, int buyer, double wanted) => RoomInRows(seller, buyer) < wanted;

    /// <summary>Makes a move whose amount <see cref="Feasible"/> gave, or takes one back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int seller, int buyer, double amount)
    {
        if (rows.Length > 0)
        {
            MoveRows(seller, buyer, amount);
        }

        // Rounding must not take a weight past its buy-in or its cap.
        ref var selling = ref positions[seller];
        var left = selling.Weight - amount;
        selling.Weight = left == 0 || left > selling.BuyIn ? left : selling.BuyIn;
        if (left == 0)
        {
            HeldCount--;
            var last = held[HeldCount];
            held[selling.Place] = last;
            positions[last].Place = selling.Place;
        }

        ref var buying = ref positions[buyer];
        if (buying.Weight == 0)
        {
            Hold(buyer);
        }

        var grown = buying.Weight + amount;
        buying.Weight = grown < buying.Cap ? grown : buying.Cap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hold(int asset)
    {
        positions[asset].Place = HeldCount;
        held[HeldCount++] = asset;
    }

    /// <summary>The largest amount that no row stands in the way of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RoomInRows(int seller, int buyer)
    {
        var room = double.PositiveInfinity;
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            var rate = row.Slopes[buyer] - row.Slopes[seller];
            if (row.IsKinked)
            {
                // Undoing an earlier sale or purchase buys nothing.
                var mostBought = (row.Most - rowTotals[index]) / row.PurchaseSlope;
                room = Math.Min(room, mostBought + Sold(buyer) + Bought(seller));
            }
            else if (rate != 0)
            {
                var side = rate > 0 ? row.Most : row.Least;
                room = Math.Min(room, (side - rowTotals[index]) / rate);
            }
        }

        return room;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRows(int seller, int buyer, double amount)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            if (row.IsKinked)
            {
                var purchase = Math.Max(amount - Sold(buyer), 0);
                var undone = Math.Min(amount, Bought(seller));
                rowTotals[index] += row.PurchaseSlope * (purchase - undone);
            }
            else
            {
                rowTotals[index] += amount * (row.Slopes[buyer] - row.Slopes[seller]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Sold(int asset) => Math.Max(model.Held[asset] - this[asset], 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bought(int asset) => Math.Max(this[asset] - model.Held[asset], 0);

    /// <summary>All that a move reads of one asset, side by side in memory.</summary>
    private struct Position
    {
        public double Weight;
        public double BuyIn;
        public double Cap;

        /// <summary>Where it stands in <see cref="Held"/>, while it is held.</summary>
        public int Place;
    }
}
