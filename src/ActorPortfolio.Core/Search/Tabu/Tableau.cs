using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Tabu;

/// <summary>
/// The optimality conditions of min V/2 − t·E over a set of assets, kept solved by principal pivots as assets come and
/// go. A swap costs two passes over the table, where solving afresh would cost as many as there are holdings.
/// </summary>
/// <remarks>
/// The columns are the model's rows, then the holdings, then the candidates; the matrix is Σ bordered by the rows. Each
/// column has a level (a weight, or a row's dual) and a slope (a reduced cost, or a row's total). A basic column has
/// its slope fixed and its level free, and any other the reverse. Moving a column's fixed side moves every free side in
/// proportion to that column's line.
/// </remarks>
internal sealed class Tableau(Model model, MomentObjective objective)
{
    // A smaller pivot, relative to a typical variance, means that its column depends on the basic ones.
    private const double SmallestPivot = 1e-9;

    private readonly double typicalVariance = objective.Covariance.TypicalVariance;
    private readonly double tradeoff = objective.Formula.FixedTradeoff.GetValueOrDefault();
    private readonly double[] rowConstants = new double[model.Rows.Length];
    private SweepTable table = new(0, 0);
    private int[] assets = [];
    private Column[] columns = [];

    // By column: the fixed side, and the free one, which for a basic column is the negated level.
    private double[] settings = [];
    private double[] responses = [];

    /// <summary>The first holding's column. Those before it are the model's rows.</summary>
    public int FirstHolding { get; } = model.Rows.Length;

    /// <summary>The first candidate's column.</summary>
    public int FirstCandidate { get; private set; }

    /// <summary>The number of columns, without the padding that lines and spans have.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> Holdings => assets.AsSpan(FirstHolding..FirstCandidate);

    /// <summary>For a candidate, the variance that the basic columns cannot hedge.</summary>
    public ReadOnlySpan<double> Diagonal => table.Diagonal;

    /// <summary>For a candidate, its reduced cost.</summary>
    public ReadOnlySpan<double> Responses => responses;

    /// <summary>The asset of a holding or a candidate.</summary>
    public ref readonly Column this[int column] => ref columns[column];

    public bool IsBasic(int column) => table.IsSwept(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Level(int column) => IsBasic(column) ? -responses[column] : settings[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int column) => IsBasic(column) ? settings[column] : responses[column];

    /// <summary>How every free side answers to the fixed side of a row or a holding.</summary>
    public ReadOnlySpan<double> Line(int column) => table.Line(column);

    /// <summary>V/2 − t·E at the present weights, from the slopes: x'(Σx − tμ + A'λ) − λ'Ax − tμ'x, halved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost()
    {
        var twice = 0.0;
        for (var row = 0; row < FirstHolding; row++)
        {
            twice -= Level(row) * (Slope(row) - rowConstants[row]);
        }

        for (var column = FirstHolding; column < FirstCandidate; column++)
        {
            twice += Level(column) * (Slope(column) - (tradeoff * objective.Means[assets[column]]));
        }

        return twice / 2;
    }

    /// <summary>Starts from a portfolio, with nothing basic.</summary>
    /// <param name="start">The holdings.</param>
    /// <param name="candidates">The other assets that may come in; at least one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Portfolio start, ReadOnlySpan<int> candidates)
    {
        FirstCandidate = FirstHolding + start.Assets.Length;
        Count = FirstCandidate + candidates.Length;
        Reset();
        for (var i = 0; i < start.Assets.Length; i++)
        {
            LoadColumn(FirstHolding + i, start.Assets[i], start.Weights[i]);
        }

        for (var i = 0; i < candidates.Length; i++)
        {
            LoadColumn(FirstCandidate + i, candidates[i], weight: 0);
        }

        rowConstants.CopyTo(responses, 0);
        for (var column = FirstHolding; column < FirstCandidate; column++)
        {
            FillOriginalLine(column);
            Shift(column, start.Weights[column - FirstHolding]);
        }
    }

    /// <summary>Whether a column can change between basic and not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanPivot(int column)
    {
        // The pivot is a variance for a fixed asset or a basic row, and else the negated inverse of one.
        var isAsset = column >= FirstHolding;
        var pivot = table.Diagonal[column];
        var share = isAsset != IsBasic(column) ? pivot / typicalVariance : -pivot * typicalVariance;
        return share > SmallestPivot;
    }

    /// <summary>Moves the free side of a row or a holding to a target and fixes it, which frees the other.</summary>
    /// <param name="column">The column.</param>
    /// <param name="target">The level of a column that is basic now, or else its slope.</param>
    /// <returns>False, with nothing changed, where the other columns leave that side no freedom.</returns>
    public bool TryPivot(int column, double target)
    {
        if (!CanPivot(column))
        {
            return false;
        }

        ExchangeSides(column, target);
        table.Sweep(column);
        return true;
    }

    /// <summary>
    /// Replaces a holding by a candidate, while the basic columns adjust freely. The newcomer takes the leaver's
    /// column, and the leaver the newcomer's.
    /// </summary>
    /// <returns>False where the two make the conditions singular. The tableau must then be loaded again.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySwap(int leaver, int entrant)
    {
        // Only the first candidate can be given a line.
        var spare = FirstCandidate;
        SwapColumns(entrant, spare);
        FillOriginalLine(spare);
        table.AddLine();
        if (!TryEnterAndEmpty(spare, leaver))
        {
            return false;
        }

        SwapOwnValues(leaver, spare);
        table.RemoveLine(leaver);
        SwapColumns(entrant, spare);
        return true;
    }

    private bool TryEnterAndEmpty(int entrant, int leaver)
    {
        if (!IsBasic(leaver))
        {
            Shift(leaver, -Level(leaver));
            return TryPivot(entrant, 0);
        }

        if (!CanPivot(entrant))
        {
            return false;
        }

        ExchangeSides(entrant, 0);
        var entering = table.BeginPair(entrant, leaver);
        if (!CanPivot(leaver))
        {
            return false;
        }

        ExchangeSides(leaver, 0);
        table.FinishPair(entering, leaver);
        return true;
    }

    /// <summary>Moves a column's fixed side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(int column, double change)
    {
        settings[column] += change;
        WideVectors.AddScaled(responses, change, table.Line(column));
    }

    /// <summary>The values' part of a pivot, which comes just before the table's.</summary>
    private void ExchangeSides(int column, double target)
    {
        var wasBasic = IsBasic(column);
        var response = wasBasic ? -target : target;
        Shift(column, (response - responses[column]) / table.Diagonal[column]);
        responses[column] = wasBasic ? settings[column] : -settings[column];
        settings[column] = target;
    }

    private void Reset()
    {
        if (!table.Fits(FirstCandidate + 1, Count))
        {
            table = new SweepTable(FirstCandidate + 1, Count);
            assets = new int[table.Width];
            columns = new Column[table.Width];
            settings = new double[table.Width];
            responses = new double[table.Width];
        }

        table.Reset(FirstCandidate);
        Array.Clear(settings);
        Array.Clear(responses);
        Array.Clear(rowConstants);
    }

    private void LoadColumn(int column, int asset, double weight)
    {
        assets[column] = asset;
        columns[column] = Column.Of(model, asset, weight);
        table.Diagonal[column] = objective.Covariance.Variances[asset];
        responses[column] = -tradeoff * objective.Means[asset];
        var isAddedTo = weight > 0 && columns[column].IsBuying;
        for (var row = 0; row < FirstHolding; row++)
        {
            table.Line(row)[column] = columns[column].SlopeIn(model.Rows[row]);

            // What is held now of an asset is no purchase.
            rowConstants[row] -= isAddedTo ? model.Rows[row].PurchaseSlope * model.Held[asset] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillOriginalLine(int column)
    {
        var line = table.Line(column);
        for (var row = 0; row < FirstHolding; row++)
        {
            line[row] = columns[column].SlopeIn(model.Rows[row]);
        }

        objective.Covariance.Gather(assets[column], assets.AsSpan(FirstHolding..Count), line[FirstHolding..]);
    }

    private void SwapColumns(int first, int second)
    {
        table.SwapColumns(first, second);
        SwapOwnValues(first, second);
    }

    private void SwapOwnValues(int first, int second)
    {
        assets.AsSpan().Swap(first, second);
        columns.AsSpan().Swap(first, second);
        settings.AsSpan().Swap(first, second);
        responses.AsSpan().Swap(first, second);
    }
}
