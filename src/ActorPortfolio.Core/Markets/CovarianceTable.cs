using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>A yearly covariance of your own, with its assets' names.</summary>
public sealed class CovarianceTable
{
    // Halves that were rounded apart differ by less than this, measured as a correlation.
    private const double SymmetryTolerance = 1e-4;

    private readonly double[] cells;

    /// <summary>Checks and copies a matrix.</summary>
    /// <param name="assets">Distinct names.</param>
    /// <param name="rows">A row for each asset, with a value for each, in the order of the names.</param>
    /// <exception cref="InputException">The matrix is not square, not symmetric, or holds correlations.</exception>
    public CovarianceTable(IReadOnlyList<string> assets, IReadOnlyList<IReadOnlyList<double>> rows)
        : this("the covariance", [.. assets], Flatten(assets.Count, rows))
    {
    }

    /// <param name="source">What messages call it.</param>
    /// <param name="assets">Distinct names.</param>
    /// <param name="cells">Row by row. The table keeps the array, and makes it exactly symmetric.</param>
    internal CovarianceTable(string source, string[] assets, double[] cells)
    {
        Source = source;
        Assets = assets;
        this.cells = cells;
        SizeLimits.CheckNames(source, assets);
        if (cells.Length != (long)assets.Length * assets.Length)
        {
            throw NotSquare(assets.Length, Counted(cells.Length, "value"));
        }

        RefuseImpossibleValues();
        MakeSymmetric();
        RefuseCorrelations();
    }

    /// <summary>The names of its rows and columns.</summary>
    public IReadOnlyList<string> Assets { get; }

    internal string Source { get; }

    /// <summary>The covariance of two assets, by their places in <see cref="Assets"/>.</summary>
    public double this[int first, int second] => Row(first)[second];

    internal ReadOnlySpan<double> Row(int asset) => cells.AsSpan(asset * Assets.Count, Assets.Count);

    private static double[] Flatten(int size, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        SizeLimits.CheckSize("The covariance", size, size);
        if (rows.Count != size)
        {
            throw NotSquare(size, Counted(rows.Count, "row"));
        }

        return rows.FirstOrDefault(row => row.Count != size) is { } uneven
            ? throw NotSquare(size, $"a row of {Counted(uneven.Count, "value")}")
            : [.. rows.SelectMany(row => row)];
    }

    private static InputException NotSquare(int size, string found) =>
        new($"The covariance is not square: it has {found} for {Counted(size, "asset")}. "
            + "Give a row and a column for each asset.");

    private void RefuseImpossibleValues()
    {
        for (var i = 0; i < Assets.Count; i++)
        {
            var row = Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                var isReal = Math.Abs(row[j]) < SizeLimits.LargestMoment;
                if (!isReal)
                {
                    throw new InputException(
                        $"In {Source}, the value for {Assets[i]} and {Assets[j]} is {Figure(row[j])}. Correct it.");
                }
            }

            if (row[i] < 0)
            {
                throw new InputException(
                    $"In {Source}, the variance of {Assets[i]} is {Figure(row[i])}, and none can be negative. "
                    + "Correct it.");
            }
        }
    }

    private void MakeSymmetric()
    {
        var size = Assets.Count;
        var risks = CovarianceRepair.Risks(cells, size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                ref var below = ref cells[(i * size) + j];
                ref var above = ref cells[(j * size) + i];
                if (Math.Abs(below - above) > SymmetryTolerance * risks[i] * risks[j])
                {
                    throw new InputException(
                        $"The matrix of {Source} is not symmetric: row {Assets[j]}, column {Assets[i]} has "
                        + $"{Figure(above)}, but row {Assets[i]}, column {Assets[j]} has {Figure(below)}. "
                        + "Correct one of them.");
                }

                below = above = (below + above) / 2;
            }
        }
    }

    private void RefuseCorrelations()
    {
        // An identity matrix is as likely a deliberate toy, and gets a warning on its large risks.
        var isDiagonal = cells.Count(cell => cell != 0) <= Assets.Count;
        foreach (var whole in (double[])[1, 100])
        {
            // Dividing by n in one place and by n − 1 in another leaves a diagonal a little off.
            var fillsDiagonal = Enumerable.Range(0, Assets.Count).All(i => Math.Abs((this[i, i] / whole) - 1) < 0.02);
            if (fillsDiagonal && !isDiagonal)
            {
                throw new InputException(
                    $"The diagonal of {Source} is all {Figure(whole)}, so it seems to be a correlation matrix. Give "
                    + "covariances: multiply each correlation by the yearly standard deviations of its two assets.");
            }
        }
    }
}
