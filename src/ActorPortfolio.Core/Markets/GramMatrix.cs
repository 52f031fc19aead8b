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

    public static void Fill(double[] matrix, double[] columns, double[] centres, double scale, int threads)
    {
        var products = (long)columns.Length * centres.Length / 2;
        if (products < FewestProductsToTile)
        {
            FillPlainly(matrix, columns, centres, scale);
        }
        else
        {
            FillByTiles(matrix, columns, centres, scale, (int)Math.Min(threads, 1 + (products / ProductsPerThread)));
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
            throw new InputException(
                $"The covariance of {Phrases.Whole(assets)} assets needs {Phrases.Whole(8L * assets * assets / 1_000_000)} MB, more memory than there is. Choose fewer with --assets.", error);
        }
    }

    public static void FillPlainly(double[] matrix, double[] columns, double[] centres, double scale)
    {
        var (assets, periods) = (centres.Length, columns.Length / centres.Length);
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

                matrix[(i * assets) + j] = matrix[(j * assets) + i] = sum * scale;
            }
        }
    }

    public static void FillByTiles(double[] matrix, double[] columns, double[] centres, double scale, int threads)
    {
        var (assets, periods) = (centres.Length, columns.Length / centres.Length);
        var panels = (assets + PanelWidth - 1) / PanelWidth;
        var packed = new double[panels * PanelWidth * periods];
        using var pool = new ComputeThreads(threads);
        pool.For(panels, panel => Pack(packed, columns, centres, panel));
        pool.For((panels + PanelsPerBand - 1) / PanelsPerBand, band => FillBand(matrix, packed, assets, periods, band * PanelsPerBand, scale));
    }

    private static double Centre(double value, double centre) => double.IsNaN(value) ? 0 : value - centre;

    private static void Pack(double[] packed, double[] columns, double[] centres, int panel)
    {
        var periods = columns.Length / centres.Length;
        var target = packed.AsSpan(panel * PanelWidth * periods, PanelWidth * periods);
        for (int lane = 0, asset = panel * PanelWidth; lane < PanelWidth && asset < centres.Length; lane++, asset++)
        {
            var column = columns.AsSpan(asset * periods, periods);
            for (var period = 0; period < column.Length; period++)
            {
                target[(period * PanelWidth) + lane] = Centre(column[period], centres[asset]);
            }
        }
    }

    // The band's rows from the diagonal on, and their mirror image. No two bands write the same cell.
    private static void FillBand(double[] matrix, double[] packed, int assets, int periods, int firstPanel, double scale)
    {
        const int Tile = PanelWidth * PanelWidth;
        var panels = (assets + PanelWidth - 1) / PanelWidth;
        var sums = new double[PanelsPerBand * Tile];
        for (var right = firstPanel; right < panels; right++)
        {
            var bandPanels = Math.Min(PanelsPerBand, right - firstPanel + 1);
            Array.Clear(sums);
            for (var start = 0; start < periods; start += PeriodsPerStrip)
            {
                var length = Math.Min(PeriodsPerStrip, periods - start) * PanelWidth;
                var rightStrip = packed.AsSpan(((right * periods) + start) * PanelWidth, length);
                for (var left = 0; left < bandPanels; left++)
                {
                    var leftStrip = packed.AsSpan((((firstPanel + left) * periods) + start) * PanelWidth, length);
                    AddFourRows(sums.AsSpan(left * Tile, Tile / 2), leftStrip, rightStrip);
                    AddFourRows(sums.AsSpan((left * Tile) + (Tile / 2), Tile / 2), leftStrip[(PanelWidth / 2)..], rightStrip);
                }
            }

            int firstRow = firstPanel * PanelWidth, firstColumn = right * PanelWidth;
            int rows = Math.Min(bandPanels * PanelWidth, assets - firstRow), width = Math.Min(PanelWidth, assets - firstColumn);
            for (var row = 0; row < rows; row++)
            {
                for (var column = 0; column < width; column++)
                {
                    int i = firstRow + row, j = firstColumn + column;
                    matrix[(i * assets) + j] = matrix[(j * assets) + i] = sums[(row * PanelWidth) + column] * scale;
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
        Vector256<double> low0 = Vectors.Load(ref sum, 0), high0 = Vectors.Load(ref sum, 4), low1 = Vectors.Load(ref sum, 8), high1 = Vectors.Load(ref sum, 12);
        Vector256<double> low2 = Vectors.Load(ref sum, 16), high2 = Vectors.Load(ref sum, 20), low3 = Vectors.Load(ref sum, 24), high3 = Vectors.Load(ref sum, 28);
        for (nuint at = 0; at < (nuint)rightStrip.Length; at += PanelWidth)
        {
            Vector256<double> low = Vector256.LoadUnsafe(ref right, at), high = Vector256.LoadUnsafe(ref right, at + 4);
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
