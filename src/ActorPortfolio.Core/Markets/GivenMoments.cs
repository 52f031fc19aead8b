namespace ActorPortfolio.Markets;

/// <summary>A market whose file gives means and covariance rather than a history.</summary>
internal static class GivenMoments
{
    public static Market ToMarket(MarketScope scope)
    {
        var data = scope.Data;
        var options = scope.Options;
        var assets = scope.Columns;
        List<string> warnings = [.. data.Warnings];
        RefuseIdleOptions(data, options);
        WarnOfPeriod(data, options, warnings);
        var names = Array.ConvertAll(assets, asset => data.Assets[asset]);
        if (options.OwnCovariance is { } own)
        {
            var chosen = assets;
            assets = Array.ConvertAll(OwnCovariance.Risky(own, names, data, warnings), place => chosen[place]);
            names = Array.ConvertAll(assets, asset => data.Assets[asset]);
        }

        var periodsPerYear = options.PeriodsPerYear ?? 1;
        var means = options.OwnMeans is { } ownMeans
            ? OwnMeans.Of(ownMeans, names, data, warnings)
            : Array.ConvertAll(assets, asset => data.Column(asset)[0] * periodsPerYear);
        var cells = options.OwnCovariance is { } table
            ? OwnCovariance.Of(table, names, data, warnings)
            : CovarianceOf(data, assets, periodsPerYear, warnings);
        var covariance = new CovarianceMatrix(cells, names.Length);
        var summary = new MarketSummary(names.Length, 0, null, null, periodsPerYear)
        {
            IsGivenYearly = options.OwnMeans is not null || options.OwnCovariance is not null,
        };
        return new Market(names, scope.Forecast(names, means, covariance, warnings), covariance, summary)
        {
            Warnings = warnings,
            LeftOut = MarketSelection.LeftOut(data, names),
            Estimation = Estimation.Of(options),
        };
    }

    private static double[] CovarianceOf(MarketData data, int[] assets, int periodsPerYear, List<string> warnings)
    {
        var size = assets.Length;
        var covariance = GramMatrix.Allocate(size);
        for (var i = 0; i < size; i++)
        {
            var column = data.Column(assets[i]);
            for (var j = 0; j < size; j++)
            {
                covariance[(i * size) + j] = column[1 + assets[j]] * periodsPerYear;
            }
        }

        if (!CovarianceRepair.IsSemidefinite(covariance, size))
        {
            warnings.Add(Repair(covariance, size, data.Source));
        }

        return covariance;
    }

    private static void RefuseIdleOptions(MarketData data, MarketOptions options)
    {
        if (OptionsOfHistory(options).FirstOrDefault() is { } option)
        {
            throw new InputException(
                $"{option} needs a history of prices or returns, and there are only means and correlations in "
                + $"{data.Source}. Drop the option.");
        }

        if (OwnInputs.ReplaceData(options) && options.PeriodsPerYear > 1)
        {
            throw new InputException(
                "--periods-per-year has nothing to scale: --means and --covariance-file are yearly already. "
                + "Drop the option, and multiply figures of shorter periods by the periods in a year.");
        }
    }

    private static void WarnOfPeriod(MarketData data, MarketOptions options, List<string> warnings)
    {
        var hasAny = options.OwnMeans is not null || options.OwnCovariance is not null;
        var hasOnlyOne = hasAny && !OwnInputs.ReplaceData(options);
        if (hasOnlyOne && options.PeriodsPerYear is null)
        {
            var option = options.OwnMeans is null ? "--covariance-file" : "--means";
            warnings.Add(
                $"{option} is yearly, and the figures of {data.Source} are taken to be so too. "
                + "If they are for a shorter period, give --periods-per-year.");
        }
    }

    private static IEnumerable<string> OptionsOfHistory(MarketOptions options)
    {
        (string Name, bool IsGiven)[] all =
        [
            ("--from", options.From is not null),
            ("--to", options.To is not null),
            (Estimation.OptionOf(options.Mean), options.Mean is MeanKind.Geometric or MeanKind.JamesStein),
            (Estimation.OptionOf(options.Covariance), options.Covariance != CovarianceKind.Sample),
            ("--benchmark", options.Benchmark is not null),
            ("--missing", options.Missing != MissingPolicy.Auto && OwnInputs.ReplaceData(options)),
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
