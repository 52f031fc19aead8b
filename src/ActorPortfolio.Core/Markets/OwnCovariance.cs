using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Cuts a market's covariance from the table of <c>--covariance-file</c>, and repairs it.</summary>
internal static class OwnCovariance
{
    private const string Option = "--covariance-file";

    // A repair that moves a correlation further would put our numbers in place of the user's.
    private const double LargestRepair = 0.1;

    /// <summary>The places of the assets that have a variance. The rest are left out, with a warning.</summary>
    public static int[] Risky(CovarianceTable table, string[] assets, MarketData data, List<string> warnings)
    {
        var places = OwnInputs.Places(Option, table.Assets, assets, data, warnings);
        int[] risky = [.. Enumerable.Range(0, assets.Length).Where(asset => HasRisk(table, places[asset]))];
        if (risky.Length == 0)
        {
            throw new InputException($"No chosen asset has any variance in {table.Source}. Correct its diagonal.");
        }

        if (risky.Length < assets.Length)
        {
            string[] riskless = [.. assets.Except(risky.Select(asset => assets[asset]))];
            warnings.Add($"Left out {Listed(riskless)} (no variance in {table.Source}): {SeriesChecks.RisklessAdvice}");
        }

        return risky;
    }

    /// <summary>The matrix of assets that <see cref="Risky"/> kept, row by row.</summary>
    /// <exception cref="InputException">It is far from semidefinite.</exception>
    public static double[] Of(CovarianceTable table, string[] assets, MarketData data, List<string> warnings)
    {
        var places = OwnInputs.Places(Option, table.Assets, assets, data, warnings: []);
        var size = assets.Length;
        var covariance = GramMatrix.Allocate(size);
        for (var i = 0; i < size; i++)
        {
            Vectors.Gather(table.Row(places[i]), places, covariance.AsSpan(i * size));
        }

        WarnOfUnits(table.Source, CovarianceRepair.Risks(covariance, size), warnings);
        if (!CovarianceRepair.IsSemidefinite(covariance, size))
        {
            warnings.Add(Repair(table.Source, covariance, assets));
        }

        return covariance;
    }

    private static bool HasRisk(CovarianceTable table, int place)
    {
        if (table[place, place] > 1 / SizeLimits.LargestMoment)
        {
            return true;
        }

        // A spreadsheet leaves crumbs of rounding beside a constant series.
        return Vectors.LargestSize(table.Row(place)) < 1e-15
            ? false
            : throw new InputException(
                $"In {table.Source}, {table.Assets[place]} has no variance but moves with other assets. "
                + "Correct its variance.");
    }

    private static void WarnOfUnits(string source, double[] risks, List<string> warnings)
    {
        if (risks.Min() >= 1)
        {
            warnings.Add(
                $"Every risk in {source} is 100% a year or more. It should hold covariances of fractions: "
                + "divide those of percentages by 10,000, and give no correlations.");
        }
        else if (risks.Max() < 0.03)
        {
            warnings.Add(
                $"No risk in {source} is above {Percent.AtLeast(risks.Max())} a year. "
                + "If these are daily or monthly covariances, multiply them by the periods in a year.");
        }
    }

    /// <returns>The warning.</returns>
    private static string Repair(string source, double[] covariance, string[] assets)
    {
        var size = assets.Length;
        var fault = $"The matrix of {source} is not positive semidefinite";
        var risks = CovarianceRepair.Risks(covariance, size);
        double[] given = [.. covariance];
        double AsCorrelation(double value, int cell) => value / (risks[cell / size] * risks[cell % size]);
        string PairAt(int cell) => $"{assets[cell / size]} and {assets[cell % size]}";

        var cells = Enumerable.Range(0, given.Length);
        var strongest = cells.MaxBy(cell => Math.Abs(AsCorrelation(given[cell], cell)));
        if (Math.Abs(AsCorrelation(given[strongest], strongest)) > 1 + LargestRepair)
        {
            throw new InputException(
                $"{fault}: it gives {PairAt(strongest)} a correlation of "
                + $"{Figure(AsCorrelation(given[strongest], strongest))}. Correct their covariance or variances.");
        }

        var change = size <= CovarianceRepair.MostAssetsToClip
            ? CovarianceRepair.ClipEigenvalues(covariance, size)
            : CovarianceRepair.ShrinkCorrelations(covariance, size);
        if (change is null)
        {
            throw new InputException($"{fault}, by far more than rounding. Estimate every pair from the same dates.");
        }

        double Moved(int cell) => Math.Abs(AsCorrelation(covariance[cell] - given[cell], cell));

        var furthest = cells.MaxBy(Moved);
        if (Moved(furthest) > LargestRepair)
        {
            throw new InputException(
                $"{fault}, by far more than rounding: a repair would move the correlation of {PairAt(furthest)} by "
                + $"{Rounded(Moved(furthest))}. Check their rows, and estimate every pair from the same dates.");
        }

        return $"{fault}, and was repaired: {change}.";
    }
}
