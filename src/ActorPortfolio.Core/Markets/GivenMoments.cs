namespace ActorPortfolio.Markets;

/// <summary>A market whose file gives means and covariance rather than a history.</summary>
internal static class GivenMoments
{
    public static Market ToMarket(MarketData data, int[] assets, MarketOptions options, List<string> warnings)
    {
        if (OptionsOfHistory(options).FirstOrDefault() is { } option)
        {
            throw new InputException(
                $"{option} needs a history of prices or returns, and {data.Source} holds means and correlations only. "
                + "Drop the option.");
        }

        var size = assets.Length;
        var periodsPerYear = options.PeriodsPerYear ?? 1;
        var names = new string[size];
        var means = new double[size];
        var covariance = GramMatrix.Allocate(size);
        for (var i = 0; i < size; i++)
        {
            var column = data.Column(assets[i]);
            names[i] = data.Assets[assets[i]];
            means[i] = column[0] * periodsPerYear;
            for (var j = 0; j < size; j++)
            {
                covariance[(i * size) + j] = column[1 + assets[j]] * periodsPerYear;
            }
        }

        if (!CovarianceRepair.IsSemidefinite(covariance, size))
        {
            warnings.Add(Repair(covariance, size, data.Source));
        }

        return new Market(names, means, covariance, new MarketSummary(size, 0, null, null, periodsPerYear))
        {
            Warnings = warnings,
            LeftOut = MarketSelection.LeftOut(data, names),
        };
    }

    private static IEnumerable<string> OptionsOfHistory(MarketOptions options)
    {
        (string Name, bool IsGiven)[] all =
        [
            ("--from", options.From is not null),
            ("--to", options.To is not null),
            ("--mean geometric", options.Mean != MeanKind.Arithmetic),
            ("--covariance ledoit-wolf", options.Covariance != CovarianceKind.Sample),
            ("--benchmark", options.Benchmark is not null),
        ];
        return all.Where(option => option.IsGiven).Select(option => option.Name);
    }

    /// <returns>The warning.</returns>
    private static string Repair(double[] covariance, int size, string source)
    {
        var fault = $"The correlations in {source} are not positive semidefinite";
        if (size > CovarianceRepair.MostAssetsToClip)
        {
            throw new InputException(
                $"{fault}, so some portfolio would have a negative variance. "
                + "Write them with more digits, or give the prices instead.");
        }

        return $"{fault}, and were repaired: {CovarianceRepair.ClipEigenvalues(covariance, size)}.";
    }
}
