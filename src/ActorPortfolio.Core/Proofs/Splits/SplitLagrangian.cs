using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>
/// The augmented Lagrangian of the search for the best split, negated. Its variables are the loadings L, a linear term
/// a, and the prices of the rows and of the count. The matrix is then Σ = LL' + a·n' + n·a' + D + N, where n is the
/// first row. D is what is left on the diagonal, and N what is left off it, which must be nonnegative, or zero with
/// shorts. The multipliers are the solution of the doubly nonnegative relaxation.
/// </summary>
internal sealed class SplitLagrangian : ISmoothFunction
{
    // A step in one of these variables moves many terms at once, so each is scaled down.
    public const float LinearScale = 0.15f;
    public const double PriceScale = 0.3;

    private readonly ScaledForm form;
    private readonly ComputeThreads threads;
    private readonly int mostHeld;
    private readonly int rank;
    private readonly double margin;
    private readonly PairScan pairs;
    private readonly double[] diagonal;
    private readonly float[] partners;
    private readonly double[] duals;
    private readonly double[] dualSlopes;

    // The multipliers that the last evaluation would lead to.
    private readonly double[] sizes;
    private readonly double[] squares;
    private readonly double[] totals;

    /// <param name="form">The problem.</param>
    /// <param name="tuning">The multipliers and the penalty, for the same assets.</param>
    /// <param name="mostHeld">K.</param>
    /// <param name="margin">The least that D should be.</param>
    /// <param name="threads">They never change a bit.</param>
    public SplitLagrangian(ScaledForm form, Tuning tuning, int mostHeld, double margin, ComputeThreads threads)
    {
        this.form = form;
        this.mostHeld = mostHeld;
        this.margin = margin;
        this.threads = threads;
        Tuning = tuning;
        rank = tuning.Rank;
        pairs = new PairScan(form.Count, rank);
        diagonal = new double[form.Count];
        partners = new float[form.Count * rank];
        sizes = new double[form.Count];
        squares = new double[form.Count];
        duals = new double[form.Rows.Length];
        dualSlopes = new double[form.Rows.Length];
        totals = new double[form.Rows.Length];
        var row = new double[form.Count];
        for (var second = 0; second < form.Count; second++)
        {
            Turns.Offer();
            form.Gather(second, row.AsSpan(0, second + 1));
            diagonal[second] = row[second];
            for (var first = 0; first < second; first++)
            {
                pairs.Target(first, second) = (float)row[first];
            }
        }

        ShiftTargets(1 / tuning.Penalty);
    }

    /// <summary>The multipliers in force.</summary>
    public Tuning Tuning { get; private set; }

    /// <summary>Where the prices start in a point, after the loadings.</summary>
    public int PricesAt => PairScan.PaddedRows(form.Count) * rank;

    public long Work { get; private set; }

    /// <summary>About the arithmetic of one evaluation, with few pairs in breach.</summary>
    public static long WorkOf(int assets, int rank) =>
        ((long)assets * assets * (rank + 8) / 20) + (assets * (400L + (12 * rank)));

    public double Evaluate(float[] point, float[] gradient)
    {
        Array.Clear(gradient);
        SetPartners(point);
        var countRoot = PriceScale * point[PricesAt + duals.Length];
        var countPrice = countRoot * countRoot;
        var value = RowTerms(point) - (countPrice * mostHeld);
        value += AssetTerms(point, gradient, countPrice, out var held);
        value += PairTerms(point, gradient);
        for (var row = 0; row < duals.Length; row++)
        {
            gradient[PricesAt + row] = (float)(-PriceScale * dualSlopes[row]);
        }

        gradient[PricesAt + duals.Length] = (float)(2 * PriceScale * countRoot * (mostHeld - held));
        for (var place = 1; place <= form.Count; place++)
        {
            // The last slot holds the first row's slope, which is no variable.
            gradient[(place * rank) - 1] = 0;
        }

        Work += WorkOf(form.Count, rank);
        return -value;
    }

    /// <summary>Takes the multipliers that the last evaluation led to, and a new penalty.</summary>
    public void UpdateMultipliers(double penalty)
    {
        ShiftTargets(0);
        var scale = (float)Tuning.Penalty;
        var products = pairs.Found.SelectMany(found => found).Select(pair => pair with { Value = scale * pair.Value });
        Tuning = Tuning with
        {
            Sizes = [.. sizes],
            Squares = [.. squares],
            Totals = [.. totals],
            Products = [.. products],
            Penalty = penalty,
        };
        ShiftTargets(1 / penalty);
    }

    /// <summary>Every pair whose N may be below zero at a point, or not zero with shorts. It ends the tuning.</summary>
    public IEnumerable<PairValue> DoubtfulPairs(float[] point)
    {
        ShiftTargets(0);
        SetPartners(point);
        var longest = 1.0;
        for (var place = 0; place < form.Count; place++)
        {
            var own = point.AsSpan(place * rank, rank);
            var partner = partners.AsSpan(place * rank, rank);
            longest = Math.Max(longest, Math.Max(FloatVectors.Dot(own, own), FloatVectors.Dot(partner, partner)));
        }

        // Twice the most that rounding in single precision can add up to in a product, its inputs and its target.
        var rounding = (rank + 8) * longest / (1 << 23);
        pairs.Scan(point, partners, form.IsLongOnly ? (float)-rounding : float.NegativeInfinity, threads);
        return pairs.Found.SelectMany(found => found);
    }

    private void ShiftTargets(double share)
    {
        foreach (var (first, second, product) in Tuning.Products)
        {
            pairs.Target(first, second) = (float)(form.Correlation(first, second) - (share * product));
        }

        Work += 60L * Tuning.Products.Length;
    }

    /// <summary>With the last two slots swapped, a row times a partner is Lᵢ·Lⱼ + aᵢnⱼ + nᵢaⱼ.</summary>
    private void SetPartners(float[] point)
    {
        point.AsSpan(0, partners.Length).CopyTo(partners);
        for (var last = rank - 1; last < partners.Length; last += rank)
        {
            partners[last - 1] = LinearScale * point[last];
            partners[last] = LinearScale * point[last - 1];
        }
    }

    private double RowTerms(float[] point)
    {
        var value = 0.0;
        for (var index = 0; index < duals.Length; index++)
        {
            var row = form.Rows[index];
            var dual = PriceScale * point[PricesAt + index];
            var total = Math.Clamp(Tuning.Totals[index] + (Tuning.Penalty * dual), row.Least, row.Most);
            var move = total - Tuning.Totals[index];
            value += (move * move / (2 * Tuning.Penalty)) - (dual * total) - (row.Softness * dual * dual / 2);
            duals[index] = dual;
            totals[index] = total;
            dualSlopes[index] = -total - (row.Softness * dual);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AssetTerms(float[] point, float[] gradient, double countPrice, out double held)
    {
        var penalty = Tuning.Penalty;
        var value = 0.0;
        held = 0;
        for (var place = 0; place < form.Count; place++)
        {
            var own = point.AsSpan(place * rank, rank);
            var partner = partners.AsSpan(place * rank, rank);
            var spare = diagonal[place] - FloatVectors.Dot(own, partner);
            var (column, slope, aim) = LikelierSide(place, 2 * form.NormalTotal * LinearScale * own[^2]);
            var price = form.IsCounted[place] ? countPrice : 0;
            var (size, square, share, perspective) = new HullProjection(2 * penalty * price, penalty * margin).Of(
                aim, Tuning.Squares[place] - (penalty * spare), column.Floor, column.Cap, form.IsHeld[place]);
            sizes[place] = column.Sign * size;
            squares[place] = square;
            held += form.IsCounted[place] ? share : 0;

            var sizeMove = sizes[place] - Tuning.Sizes[place];
            var squareMove = square - Tuning.Squares[place];
            value += (slope * size) + (spare * square) + (price * share) - (margin * (square - perspective));
            value += ((2 * sizeMove * sizeMove) + (squareMove * squareMove)) / (2 * penalty);
            if (square > 0)
            {
                var slopes = gradient.AsSpan(place * rank, rank);
                FloatVectors.AddScaled(slopes, 2 * square, partner);
                slopes[^2] -= (float)(2 * form.NormalTotal * LinearScale * sizes[place]);
                Vectors.AddScaled(dualSlopes, size, column.Rows);
            }
        }

        return value;
    }

    /// <summary>
    /// The side that an asset is drawn to, its slope with every row priced, and the size it is drawn to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ScaledColumn Column, double Slope, double Aim) LikelierSide(int place, double linear)
    {
        (ScaledColumn Column, double Slope, double Aim) best = (form.Columns[place][0], 0, double.NegativeInfinity);
        foreach (var column in form.Columns[place])
        {
            var slope = column.Slope + (column.Sign * linear) + Vectors.InlineDot(duals, column.Rows);
            var aim = (column.Sign * Tuning.Sizes[place]) - (Tuning.Penalty * slope / 2);
            if (aim > best.Aim)
            {
                best = (column, slope, aim);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PairTerms(float[] point, float[] gradient)
    {
        pairs.Scan(point, partners, form.IsLongOnly ? 0 : float.NegativeInfinity, threads);
        var squared = 0.0;
        foreach (var found in pairs.Found)
        {
            foreach (var (first, second, excess) in CollectionsMarshal.AsSpan(found))
            {
                var pull = 2 * Tuning.Penalty * excess;
                squared += (double)excess * excess;
                FloatVectors.AddScaled(gradient.AsSpan(first * rank, rank), pull, partners.AsSpan(second * rank));
                FloatVectors.AddScaled(gradient.AsSpan(second * rank, rank), pull, partners.AsSpan(first * rank));
            }

            Work += found.Count * (60L + rank);
        }

        return -Tuning.Penalty * squared;
    }
}
