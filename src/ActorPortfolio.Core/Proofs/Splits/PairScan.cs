using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>A figure that belongs to two assets, of which the first has the lower place.</summary>
internal readonly record struct PairValue(int First, int Second, float Value);

/// <summary>
/// Finds the pairs of assets whose product of loadings exceeds a target. It is nearly all of the tuner's work: a
/// matrix product of which only a few entries are kept. Each entry is summed in one lane, in a fixed order.
/// </summary>
internal sealed class PairScan
{
    private const int PanelBlocks = 4;
    private const int PanelWidth = PanelBlocks * FloatVectors.Lanes;
    private const int TileRows = 4;

    private readonly int count;
    private readonly int rank;

    // For each panel of second assets, a row for each first asset. A NaN, which exceeds nothing, stands for no pair.
    private readonly float[][] targets;
    private readonly float[][] transposed;
    private readonly List<PairValue>[] found;

    /// <param name="count">The number of assets.</param>
    /// <param name="rank">The loadings of each.</param>
    public PairScan(int count, int rank)
    {
        this.count = count;
        this.rank = rank;
        var panels = Enumerable.Range(0, (count + PanelWidth - 1) / PanelWidth).ToArray();
        targets = Array.ConvertAll(panels, panel => new float[RowsOf(panel) * PanelWidth]);
        transposed = Array.ConvertAll(panels, _ => new float[rank * PanelWidth]);
        found = Array.ConvertAll(panels, _ => new List<PairValue>());
        Array.ForEach(targets, panel => Array.Fill(panel, float.NaN));
    }

    /// <summary>The last scan's pairs with their excesses, in lists whose order no thread changes.</summary>
    public List<PairValue>[] Found => found;

    /// <summary>
    /// The rows that a scan reads of the first assets' loadings, which may be a few more than there are.
    /// </summary>
    public static int PaddedRows(int count) => (count + TileRows - 1) / TileRows * TileRows;

    public ref float Target(int first, int second) =>
        ref targets[second / PanelWidth][(first * PanelWidth) + (second % PanelWidth)];

    /// <param name="left">The loadings that each asset has as the first of a pair.</param>
    /// <param name="right">Those that it has as the second.</param>
    /// <param name="threshold">The excess above which a pair is found.</param>
    /// <param name="threads">They never change a bit.</param>
    public void Scan(float[] left, float[] right, float threshold, ComputeThreads threads)
    {
        // The last panels have the most rows, so they go first.
        threads.For(targets.Length, turn => ScanPanel(targets.Length - 1 - turn, left, right, threshold));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Note(
        Tile tile, int first, int second, ReadOnlySpan<float> row, float threshold, List<PairValue> pairs)
    {
        var goals = FloatVectors.Blocks(row);
        NoteBlock(tile.A - goals[0], second);
        NoteBlock(tile.B - goals[1], second + FloatVectors.Lanes);
        NoteBlock(tile.C - goals[2], second + (2 * FloatVectors.Lanes));
        NoteBlock(tile.D - goals[3], second + (3 * FloatVectors.Lanes));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void NoteBlock(Vector512<float> excess, int start)
        {
            var hits = Vector512.GreaterThan(excess, Vector512.Create(threshold)).ExtractMostSignificantBits();
            for (; hits != 0; hits &= hits - 1)
            {
                var lane = BitOperations.TrailingZeroCount(hits);
                pairs.Add(new PairValue(first, start + lane, excess[lane]));
            }
        }
    }

    private int RowsOf(int panel) => PaddedRows(Math.Min((panel + 1) * PanelWidth, count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanPanel(int panel, float[] left, float[] right, float threshold)
    {
        var start = panel * PanelWidth;
        var columns = transposed[panel];
        for (var lane = 0; lane < Math.Min(PanelWidth, count - start); lane++)
        {
            var loadings = right.AsSpan((start + lane) * rank, rank);
            for (var factor = 0; factor < loadings.Length; factor++)
            {
                columns[(factor * PanelWidth) + lane] = loadings[factor];
            }
        }

        found[panel].Clear();
        Span<Tile> products = stackalloc Tile[TileRows];
        for (var first = 0; first < RowsOf(panel); first += TileRows)
        {
            Multiply(left.AsSpan(first * rank, TileRows * rank), MemoryMarshal.Cast<float, Tile>(columns), products);
            for (var row = 0; row < TileRows; row++)
            {
                var goals = targets[panel].AsSpan((first + row) * PanelWidth, PanelWidth);
                Note(products[row], first + row, start, goals, threshold, found[panel]);
            }
        }
    }

    /// <summary>Four rows share each load of the panel, and their sixteen sums stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<float> rows, ReadOnlySpan<Tile> columns, Span<Tile> products)
    {
        var rank = columns.Length;
        ref var loading = ref MemoryMarshal.GetReference(rows);
        Tile first = default, second = default, third = default, fourth = default;
        foreach (var column in columns)
        {
            first = first.Plus(loading, column);
            second = second.Plus(Unsafe.Add(ref loading, rank), column);
            third = third.Plus(Unsafe.Add(ref loading, 2 * rank), column);
            fourth = fourth.Plus(Unsafe.Add(ref loading, 3 * rank), column);
            loading = ref Unsafe.Add(ref loading, 1);
        }

        products[0] = first;
        products[1] = second;
        products[2] = third;
        products[3] = fourth;
    }

    /// <summary>One row of a panel.</summary>
    private readonly record struct Tile(Vector512<float> A, Vector512<float> B, Vector512<float> C, Vector512<float> D)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Tile Plus(float factor, Tile other)
        {
            var scale = Vector512.Create(factor);
            return new Tile(A + (scale * other.A), B + (scale * other.B), C + (scale * other.C), D + (scale * other.D));
        }
    }
}
