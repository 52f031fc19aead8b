using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// A model on a few assets, as bounded columns and linear rows. An asset with a breakpoint has two columns, what is
/// kept and what is bought. Rows are numbered as in the model.
/// </summary>
/// <param name="Assets">Each column's asset, ascending.</param>
/// <param name="Lower">Each column's least weight.</param>
/// <param name="Upper">Each column's most.</param>
/// <param name="Rows">With a coefficient for each column.</param>
internal sealed record Subproblem(int[] Assets, double[] Lower, double[] Upper, SubproblemRow[] Rows)
{
    public static Subproblem Empty { get; } = new([], [], [], []);

    public int Count => Assets.Length;

    /// <param name="model">The whole problem.</param>
    /// <param name="variables">Ascending by asset.</param>
    public static (Subproblem Subproblem, double[] Start) Of(Model model, ReadOnlySpan<Variable> variables)
    {
        var count = variables.Length;
        foreach (var variable in variables)
        {
            count += model.Held[variable.Asset] > 0 ? 1 : 0;
        }

        var assets = new int[count];
        var lower = new double[count];
        var upper = new double[count];
        var start = new double[count];
        var column = 0;
        foreach (var (asset, floor, weight) in variables)
        {
            var held = model.Held[asset];
            var cap = model.Bounds.Caps[asset];
            if (held > 0)
            {
                AddColumn(asset, Math.Min(floor, held), Math.Min(cap, held), Math.Min(weight, held));
            }

            AddColumn(asset, Math.Max(floor - held, 0), Math.Max(cap - held, 0), Math.Max(weight - held, 0));
        }

        var rows = new SubproblemRow[model.Rows.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = Restrict(model.Rows[row], assets);
        }

        return (new Subproblem(assets, lower, upper, rows), start);

        void AddColumn(int asset, double least, double most, double weight)
        {
            assets[column] = asset;
            lower[column] = least;
            upper[column] = most;
            start[column] = weight;
            column++;
        }
    }

    /// <summary>Adds up each asset's columns, and leaves out the assets without weight.</summary>
    public (int[] Assets, double[] Weights) Holdings(ReadOnlySpan<double> columns, Bounds bounds)
    {
        var assets = new int[Count];
        var weights = new double[Count];
        var count = 0;
        var weight = 0.0;
        for (var column = 0; column < Count; column++)
        {
            var part = Math.Clamp(columns[column], Lower[column], Upper[column]);
            weight = Math.Min(bounds.Caps[Assets[column]], weight + part);
            if (!IsLastOfAsset(Assets, column))
            {
                continue;
            }

            if (weight > Tolerances.Dust)
            {
                assets[count] = Assets[column];
                weights[count] = weight;
                count++;
            }

            weight = 0;
        }

        return (assets[..count], weights[..count]);
    }

    /// <summary>An asset's last column is what is bought of it.</summary>
    private static bool IsLastOfAsset(int[] assets, int column) =>
        column + 1 == assets.Length || assets[column + 1] != assets[column];

    private static SubproblemRow Restrict(Row row, int[] assets)
    {
        var coefficients = new double[assets.Length];
        Vectors.Gather(row.Slopes, assets, coefficients);
        for (var column = 0; column < assets.Length && row.IsKinked; column++)
        {
            coefficients[column] += IsLastOfAsset(assets, column) ? row.PurchaseSlope : 0;
        }

        return new SubproblemRow(coefficients, row.Least, row.Most);
    }
}

internal sealed record SubproblemRow(double[] Coefficients, double Lower, double Upper);
