using ActorPortfolio.Data;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Frame;

/// <summary>The data and every other file that a command or an experiment names, read once for all its runs.</summary>
internal sealed class RequestFiles
{
    private const int LargeTable = 5_000_000;

    private readonly Func<string, IEnumerable<string>> valuesOf;
    private readonly Func<string, string> pathOf;
    private readonly Settings shared;

    /// <param name="dataPaths">
    /// Empty where an own covariance, with own means or the equilibrium's, stands in for the data.
    /// </param>
    /// <param name="shared">The options of every run.</param>
    /// <param name="valuesOf">The values that an option takes in any run.</param>
    /// <param name="pathOf">Where to find the file that an option's value names.</param>
    /// <exception cref="InputException">A file is missing, damaged or ambiguous.</exception>
    public RequestFiles(
        IReadOnlyList<string> dataPaths,
        Settings shared,
        Func<string, IEnumerable<string>> valuesOf,
        Func<string, string> pathOf)
    {
        this.shared = shared;
        this.valuesOf = valuesOf;
        this.pathOf = pathOf;

        // The data comes first, as its names show which column of any other file names the assets.
        var history = dataPaths.Count > 0 ? ReadHistory(dataPaths) : null;
        var sign = shared.Market.DecimalSign;
        var ofCovariance = new MandateContext(sign);
        var covariances = ReadEach("covariance-file", path => MandateFiles.ReadCovariance(
            path, ofCovariance, holdsMeans: NamesOf("means").Select(pathOf).Contains(path)));
        var context = ContextFor(history?.Assets ?? covariances.Values.First().Assets);
        var means = ReadEach("means", path => MandateFiles.ReadMeans(path, context));
        var data = history ?? WithoutHistory(means, covariances);

        var bounds = ReadEach("bounds", path => MandateFiles.ReadBounds(path, context));
        context.IsLeveraged |= bounds.Values.Any(file => file.Any(own => own.Min < 0 || own.Max < 0));
        Tables = new MandateTables
        {
            Means = means,
            Covariances = covariances,
            Views = ReadEach("views", path => MandateFiles.ReadViews(path, context)),
            Bounds = bounds,
            Exposures = ReadEach("exposures", path => MandateFiles.ReadExposures(path, context)),
            RiskBudgets = ReadEach("risk-budgets", path => MandateFiles.ReadRiskBudgets(path, context)),
            Teams = ReadEach("team", path => TeamFile.Read(path).ToArray()),
        };
        Groups = ReadEach("groups", path => ReadGroups(path, context));
        Holdings = ReadEach("holdings", path => MandateFiles.ReadHoldings(path, context));
        BenchmarkWeights = ReadEach("benchmark-weights", path => MandateFiles.ReadBenchmarkWeights(path, context));
        Data = data with { Warnings = [.. data.Warnings, .. ofCovariance.Warnings, .. context.Warnings] };
    }

    /// <summary>Its warnings include those on the other files.</summary>
    public MarketData Data { get; }

    public MandateTables Tables { get; }

    public Dictionary<string, IReadOnlyList<AssetGroup>> Groups { get; }

    public Dictionary<string, CurrentHoldings> Holdings { get; }

    public Dictionary<string, KeyValuePair<string, double>[]> BenchmarkWeights { get; }

    /// <summary>The settings with the content of each file that they name.</summary>
    public Settings Apply(Settings settings)
    {
        settings = Tables.Apply(settings);
        var weights = MandateTables.ContentOf(BenchmarkWeights, settings.BenchmarkWeightsFile);
        return settings with
        {
            Market = settings.Market with { BenchmarkWeights = weights },
            Optimize = settings.Optimize with
            {
                Groups = MandateTables.ContentOf(Groups, settings.GroupsFile) ?? [],
                Holdings = MandateTables.ContentOf(Holdings, settings.HoldingsFile),
            },
        };
    }

    /// <summary>
    /// Without shorts or leverage, limits of 0 and 100% hold anyway. They are then not marked as given, so that such an
    /// experiment keeps the hash under which it may be stored.
    /// </summary>
    private static IReadOnlyList<AssetGroup> ReadGroups(string path, MandateContext context)
    {
        var groups = MandateFiles.ReadGroups(path, context);
        return context.IsLeveraged
            ? groups
            : [.. groups.Select(group => group with { IsMinGiven = false, IsMaxGiven = false })];
    }

    private MarketData ReadHistory(IReadOnlyList<string> paths)
    {
        var data = MarketFiles.ReadData([.. paths.Select(path => path == "-" ? path : pathOf(path))], shared.Market);
        foreach (var benchmark in NamesOf("benchmark"))
        {
            data = BenchmarkFile.Join(data, benchmark, pathOf(benchmark), shared.Market);
        }

        if (data.Values.Length >= LargeTable)
        {
            // Reading leaves a copy of the table behind, and the collector would rather grow than look for it.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return data;
    }

    /// <summary>The first means and covariance name the assets, and a grid's other files must name the same.</summary>
    private MarketData WithoutHistory(
        Dictionary<string, KeyValuePair<string, double>[]> means, Dictionary<string, CovarianceTable> covariances)
    {
        var (covarianceFile, firstCovariance) = covariances.First();
        if (means.Count == 0)
        {
            return OwnInputs.ToData(covarianceFile, firstCovariance, shared.Market);
        }

        var (meansFile, firstMeans) = means.First();
        foreach (var (given, table) in means.Values.SelectMany(_ => covariances.Values, (one, other) => (one, other)))
        {
            OwnInputs.RequireSameNames(OwnMeans.NamesOf(given), table);
        }

        var source = meansFile == covarianceFile ? meansFile : $"{meansFile} and {covarianceFile}";
        return OwnInputs.ToData(source, firstMeans, firstCovariance, shared.Market);
    }

    private MandateContext ContextFor(IReadOnlyList<string> assets)
    {
        List<OptimizeOptions> With(string option) =>
            [.. valuesOf(option).Select(text => OptionTable.Find(option).Set(shared, text).Optimize)];

        var nets = With("net").ConvertAll(options => options.Net);
        return new MandateContext(shared.Market.DecimalSign, assets)
        {
            AllowsCash = valuesOf("cash").Any(),
            AlwaysHasCash = shared.Optimize.Cash is not null,
            IsLeveraged = With("max-short").Exists(options => options.MaxShort > 0) || nets.Exists(net => net != 1),
            MostNet = (decimal)nets.Append(1).Max(),
        };
    }

    private IEnumerable<string> NamesOf(string option) => valuesOf(option).Select(text => text.Trim()).Distinct();

    private Dictionary<string, T> ReadEach<T>(string option, Func<string, T> read) =>
        NamesOf(option).ToDictionary(file => file, file => read(pathOf(file)));
}
