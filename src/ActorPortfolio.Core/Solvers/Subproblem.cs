using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>
/// A model on a few assets, as bounded columns and linear rows. An asset has a column for each segment between its
/// breakpoints, such as what is kept and what is bought. The columns add up to its weight, and are all zero where that
/// is. Rows are numbered as in the model.
/// </summary>
/// <param name="Assets">Each column's asset, ascending.</param>
/// <param name="Lower">Each column's least weight.</param>
/// <param name="Upper">Each column's most.</param>
/// <param name="Purchases">1 for a column above its asset's present holding, else 0.</param>
/// <param name="Rows">With a coefficient for each column.</param>
internal sealed record Subproblem(
    int[] Assets, double[] Lower, double[] Upper, double[] Purchases, SubproblemRow[] Rows)
{
    public static Subproblem Empty { get; } = new([], [], [], [], []);

    public int Count => Assets.Length;

    /// <param name="model">The whole problem.</param>
    /// <param name="variables">Ascending by asset.</param>
    public static (Subproblem Subproblem, double[] Start) Of(Model model, ReadOnlySpan<Variable> variables)
    {
        var segments = new List<Segment>(variables.Length);
        foreach (var variable in variables)
        {
            AddSegments(model, variable, segments);
        }

        var count = segments.Count;
        var rows = new SubproblemRow[model.Rows.Length];
        var subproblem = new Subproblem(new int[count], new double[count], new double[count], new double[count], rows);
        var start = new double[count];
        var shorts = new double[count];
        for (var column = 0; column < count; column++)
        {
            var segment = segments[column];
            var (asset, floor, cap, weight) = segment.Variable;
            subproblem.Assets[column] = asset;
            subproblem.Lower[column] = segment.PartOf(floor);
            subproblem.Upper[column] = segment.PartOf(cap);
            subproblem.Purchases[column] = segment.From >= model.Held[asset] ? 1 : 0;
            start[column] = segment.PartOf(weight);
            shorts[column] = segment.To <= 0 ? -1 : 0;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = subproblem.Restrict(model.Rows[row], shorts);
        }

        return (subproblem, start);
    }

    /// <summary>With a last column that is at least the turnover, and a last row that keeps it so.</summary>
    /// <param name="column">What stands in <see cref="Assets"/> for it.</param>
    /// <param name="trades">The trading.</param>
    /// <param name="most">A turnover that no portfolio reaches.</param>
    public Subproblem WithTurnover(int column, Trades trades, double most)
    {
        var rows = Rows.Select(row => row with { Coefficients = [.. row.Coefficients, 0] });
        var link = new SubproblemRow([.. Purchases, -1], double.NegativeInfinity, -trades.Offset);
        return new Subproblem([.. Assets, column], [.. Lower, 0], [.. Upper, most], [.. Purchases, 0], [.. rows, link]);
    }

    /// <summary>Adds up each asset's columns, and leaves out the assets without weight.</summary>
    public (int[] Assets, double[] Weights) Holdings(ReadOnlySpan<double> columns, Bounds bounds)
    {
        var assets = new int[Count];
        var weights = new double[Count];
        var count = 0;
        var weight = 0.0;
        for (var column = 0; column < Count && Assets[column] < bounds.Count; column++)
        {
            var asset = Assets[column];
            weight += Math.Clamp(columns[column], Lower[column], Upper[column]);
            var isLastOfAsset = column + 1 == Count || Assets[column + 1] != asset;
            if (!isLastOfAsset)
            {
                continue;
            }

            if (Math.Abs(weight) > Tolerances.Dust)
            {
                assets[count] = asset;
                weights[count] = Math.Clamp(weight, bounds.Floors[asset], bounds.Caps[asset]);
                count++;
            }

            weight = 0;
        }

        return (assets[..count], weights[..count]);
    }

    private static void AddSegments(Model model, Variable variable, List<Segment> segments)
    {
        if (!model.HasKinks)
        {
            segments.Add(new Segment(variable, double.NegativeInfinity, double.PositiveInfinity));
            return;
        }

        var held = model.Held[variable.Asset];
        var lowKink = Math.Min(held, 0);
        var highKink = Math.Max(held, 0);
        if (variable.Floor < lowKink)
        {
            segments.Add(new Segment(variable, double.NegativeInfinity, lowKink));
        }

        if (held != 0)
        {
            segments.Add(new Segment(variable, lowKink, highKink));
        }

        if (variable.Cap > 0 || variable.Floor >= 0)
        {
            segments.Add(new Segment(variable, highKink, double.PositiveInfinity));
        }
    }

    private SubproblemRow Restrict(Row row, double[] shorts)
    {
        var coefficients = Vectors.Gathered(row.Slopes, Assets);
        if (row.IsKinked)
        {
            Vectors.AddScaled(coefficients, row.PurchaseSlope, Purchases);
            Vectors.AddScaled(coefficients, row.ShortSlope, shorts);
        }

        return new SubproblemRow(coefficients, row.Least, row.Most);
    }

    private readonly record struct Segment(Variable Variable, double From, double To)
    {
        /// <summary>How much of the way from zero to a weight lies on this segment.</summary>
        public double PartOf(double weight) => Math.Clamp(weight, From, To) - Math.Clamp(0, From, To);
    }
}

internal sealed record SubproblemRow(double[] Coefficients, double Lower, double Upper);
