using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Markets;

/// <summary>
/// The products of all pairs of centred columns. Vector lanes hold different pairs, never different periods, so each
/// sum runs through the periods in order: the tiled kernel gives the plain loop's bits at any width and thread count.
/// </summary>
internal static class GramMatrix
{
    // A panel holds 8 assets period by period, one cache line a period.
    private const int PanelWidth = 8;

    // A thread keeps 8 panels in its second-level cache and passes every later panel over them ...
    private const int PanelsPerBand = 8;

    // ... 128 periods at a time, so that the two strips in use fit the first-level cache.
    private const int PeriodsPerStrip = 128;

    // Below this many products the plain loop ends before the kernel is compiled.
    private const long FewestProductsToTile = 500_000;
    private const long ProductsPerThread = 10_000_000;

    /// <summary>scale · Σₜ (xᵢₜ − cᵢ)(xⱼₜ − cⱼ), row by row. A missing value adds nothing.</summary>
    public static double[] Of(double[] columns, double[] centres, double scale, int threads)
    {
        var matrix = Allocate(centres.Length);
        Fill(matrix, columns, centres, scale, threads);
        return matrix;
    }

    /// <summary>Σₖ weightₖ · uₖuₖ', over those of the directions u whose weight is positive.</summary>
    /// <param name="directions">Vectors over the assets, one after the other.</param>
    /// <param name="weights">One for each; at least one.</param>
    /// <param name="assets">The length of each.</param>
    /// <param name="threads">They never change a bit.</param>
    public static double[] OfDirections(double[] directions, double[] weights, int assets, int threads)
    {
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(direction => weights[direction] > 0)];
        var loadings = new double[assets * used.Length];
        for (var place = 0; place < used.Length; place++)
        {
            var root = Math.Sqrt(weights[used[place]]);
            for (var asset = 0; asset < assets; asset++)
            {
                loadings[(asset * used.Length) + place] = root * directions[(used[place] * assets) + asset];
            }
        }

        return Of(loadings, new double[assets], 1, threads);
    }

    public static void Fill(double[] matrix, double[] columns, double[] centres, double scale, int threads)
    {
        var products = (long)columns.Length * centres.Length / 2;
        if (products < FewestProductsToTile)
        {
            FillPlainly(matrix, columns, centres, scale);
        }
        else
        {
            var usefulThreads = (int)Math.Min(threads, 1 + (products / ProductsPerThread));
            FillByTiles(matrix, columns, centres, scale, usefulThreads);
        }
    }

    public static double[] Allocate(int assets)
    {
        try
        {
            return new double[assets * assets];
        }
        catch (OutOfMemoryException error)
        {
            var megabytes = (long)sizeof(double) * assets * assets / 1_000_000;
            throw new InputException(
                $"The covariance of {Phrases.Whole(assets)} assets needs {Phrases.Whole(megabytes)} MB, "
                + "more memory than there is. Choose fewer with --assets, or use --covariance factor.",
                error);
        }
    }

    public static void FillPlainly(double[] matrix, double[] columns, double[] centres, double scale)
    {
        var assets = centres.Length;
        var periods = columns.Length / assets;
        var centred = new double[columns.Length];
        for (var i = 0; i < assets; i++)
        {
            var first = centred.AsSpan(i * periods, periods);
            for (var period = 0; period < periods; period++)
            {
                first[period] = Centre(columns[(i * periods) + period], centres[i]);
            }

            for (var j = 0; j <= i; j++)
            {
                var second = centred.AsSpan(j * periods, periods);
                var sum = 0.0;
                for (var period = 0; period < first.Length; period++)
                {
                    sum += first[period] * second[period];
                }

                SetPair(matrix, assets, i, j, sum * scale);
            }
        }
    }

    public static void FillByTiles(double[] matrix, double[] columns, double[] centres, double scale, int threads)
    {
        var assets = centres.Length;
        var periods = columns.Length / assets;
        var panels = PanelsFor(assets);
        var bands = (panels + PanelsPerBand - 1) / PanelsPerBand;
        var packed = new double[panels * PanelWidth * periods];
        using var pool = new ComputeThreads(threads);
        pool.For(panels, panel => Pack(packed, columns, centres, panel));
        pool.For(bands, band => FillBand(matrix, packed, assets, periods, band * PanelsPerBand, scale));
    }

    private static int PanelsFor(int assets) => (assets + PanelWidth - 1) / PanelWidth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetPair(double[] matrix, int assets, int i, int j, double value)
    {
        matrix[(i * assets) + j] = value;
        matrix[(j * assets) + i] = value;
    }

    private static double Centre(double value, double centre) => double.IsNaN(value) ? 0 : value - centre;

    private static void Pack(double[] packed, double[] columns, double[] centres, int panel)
    {
        var periods = columns.Length / centres.Length;
        var target = packed.AsSpan(panel * PanelWidth * periods, PanelWidth * periods);
        var firstAsset = panel * PanelWidth;
        var width = Math.Min(PanelWidth, centres.Length - firstAsset);
        for (var lane = 0; lane < width; lane++)
        {
            var asset = firstAsset + lane;
            var column = columns.AsSpan(asset * periods, periods);
            for (var period = 0; period < column.Length; period++)
            {
                target[(period * PanelWidth) + lane] = Centre(column[period], centres[asset]);
            }
        }
    }

    // The band's rows from the diagonal on, and their mirror image. No two bands write the same cell.
    private static void FillBand(
        double[] matrix, double[] packed, int assets, int periods, int firstPanel, double scale)
    {
        const int Tile = PanelWidth * PanelWidth;
        const int HalfTile = Tile / 2;
        var panels = PanelsFor(assets);
        var sums = new double[PanelsPerBand * Tile];
        for (var right = firstPanel; right < panels; right++)
        {
            Turns.Offer();
            var bandPanels = Math.Min(PanelsPerBand, right - firstPanel + 1);
            Array.Clear(sums);
            for (var start = 0; start < periods; start += PeriodsPerStrip)
            {
                var length = Math.Min(PeriodsPerStrip, periods - start) * PanelWidth;
                var rightStrip = packed.AsSpan(((right * periods) + start) * PanelWidth, length);
                for (var left = 0; left < bandPanels; left++)
                {
                    var leftStrip = packed.AsSpan((((firstPanel + left) * periods) + start) * PanelWidth, length);
                    var tile = sums.AsSpan(left * Tile, Tile);
                    AddFourRows(tile[..HalfTile], leftStrip, rightStrip);
                    AddFourRows(tile[HalfTile..], leftStrip[(PanelWidth / 2)..], rightStrip);
                }
            }

            var firstRow = firstPanel * PanelWidth;
            var firstColumn = right * PanelWidth;
            var rows = Math.Min(bandPanels * PanelWidth, assets - firstRow);
            var width = Math.Min(PanelWidth, assets - firstColumn);
            for (var row = 0; row < rows; row++)
            {
                for (var column = 0; column < width; column++)
                {
                    var product = sums[(row * PanelWidth) + column] * scale;
                    SetPair(matrix, assets, firstRow + row, firstColumn + column, product);
                }
            }
        }
    }

    // 4 × 8 sums in eight registers: six loads feed eight multiplications and eight additions.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFourRows(Span<double> sums, ReadOnlySpan<double> leftStrip, ReadOnlySpan<double> rightStrip)
    {
        ref var sum = ref MemoryMarshal.GetReference(sums);
        ref var left = ref MemoryMarshal.GetReference(leftStrip);
        ref var right = ref MemoryMarshal.GetReference(rightStrip);
        var low0 = Vectors.Load(ref sum, 0);
        var high0 = Vectors.Load(ref sum, 4);
        var low1 = Vectors.Load(ref sum, 8);
        var high1 = Vectors.Load(ref sum, 12);
        var low2 = Vectors.Load(ref sum, 16);
        var high2 = Vectors.Load(ref sum, 20);
        var low3 = Vectors.Load(ref sum, 24);
        var high3 = Vectors.Load(ref sum, 28);
        for (nuint at = 0; at < (nuint)rightStrip.Length; at += PanelWidth)
        {
            var low = Vector256.LoadUnsafe(ref right, at);
            var high = Vector256.LoadUnsafe(ref right, at + 4);
            var factor = Vector256.Create(Unsafe.Add(ref left, at));
            low0 += factor * low;
            high0 += factor * high;
            factor = Vector256.Create(Unsafe.Add(ref left, at + 1));
            low1 += factor * low;
            high1 += factor * high;
            factor = Vector256.Create(Unsafe.Add(ref left, at + 2));
            low2 += factor * low;
            high2 += factor * high;
            factor = Vector256.Create(Unsafe.Add(ref left, at + 3));
            low3 += factor * low;
            high3 += factor * high;
        }

        low0.StoreUnsafe(ref sum, 0);
        high0.StoreUnsafe(ref sum, 4);
        low1.StoreUnsafe(ref sum, 8);
        high1.StoreUnsafe(ref sum, 12);
        low2.StoreUnsafe(ref sum, 16);
        high2.StoreUnsafe(ref sum, 20);
        low3.StoreUnsafe(ref sum, 24);
        high3.StoreUnsafe(ref sum, 28);
    }
}
