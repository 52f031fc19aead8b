namespace ActorPortfolio.Markets;

/// <summary>A market whose file gives means and covariance rather than a history.</summary>
internal static class GivenMoments
{
    public static Market ToMarket(MarketData data, int[] assets, MarketOptions options, List<string> warnings)
    {
        var needsHistory = options.From is not null ? "--from" : options.To is not null ? "--to"
            : options.Mean != MeanKind.Arithmetic ? "--mean geometric" : options.Covariance != CovarianceKind.Sample ? "--covariance ledoit-wolf" : null;
        if (needsHistory is not null)
        {
            throw new InputException($"{needsHistory} needs a history of prices or returns, and {data.Source} holds means and correlations only. Drop the option.");
        }

        var (size, periodsPerYear) = (assets.Length, options.PeriodsPerYear ?? 1);
        var (names, means, covariance) = (new string[size], new double[size], GramMatrix.Allocate(size));
        for (var i = 0; i < size; i++)
        {
            var column = data.Column(assets[i]);
            (names[i], means[i]) = (data.Assets[assets[i]], column[0] * periodsPerYear);
            for (var j = 0; j < size; j++)
            {
                covariance[(i * size) + j] = column[1 + assets[j]] * periodsPerYear;
            }
        }

        if (!CovarianceRepair.IsSemidefinite(covariance, size))
        {
            var fault = $"The correlations in {data.Source} are not positive semidefinite";
            warnings.Add(size <= CovarianceRepair.MostAssetsToClip
                ? $"{fault}, and were repaired: {CovarianceRepair.ClipEigenvalues(covariance, size)}."
                : throw new InputException($"{fault}, so some portfolio would have a negative variance. Write them with more digits, or give the prices instead."));
        }

        return new Market(names, means, covariance, new MarketSummary(size, 0, null, null, periodsPerYear))
        {
            Warnings = warnings,
            LeftOut = MarketSelection.LeftOut(data, names),
        };
    }
}
