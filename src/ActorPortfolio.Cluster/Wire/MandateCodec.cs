using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>The part of a plan with bounds, exposures, risk budgets, means, covariances, views and teams.</summary>
internal static class MandateCodec
{
    /// <summary>Null without any, so that such a plan keeps the bytes under which it was stored.</summary>
    public static MandateTablesRecord? Encode(MandateTables tables) => tables.IsEmpty ? null : new()
    {
        Bounds = { Sorted(tables.Bounds, Encode) },
        Exposures = { Sorted(tables.Exposures, Encode) },
        RiskBudgets = { Sorted(tables.RiskBudgets, Encode) },
        Means = { Sorted(tables.Means, Encode) },
        Covariances = { Sorted(tables.Covariances, Encode) },
        Views = { Sorted(tables.Views, Encode) },
        Teams = { Sorted(tables.Teams, Encode) },
    };

    /// <exception cref="FormatException">A matrix has the wrong size.</exception>
    /// <exception cref="ArgumentException">A key is repeated.</exception>
    public static MandateTables Decode(MandateTablesRecord? record) => record is null ? MandateTables.None : new()
    {
        Bounds = record.Bounds.ToDictionary(file => file.Key, file => file.Assets.Select(Decode).ToArray()),
        Exposures = record.Exposures.ToDictionary(file => file.Key, file => file.Exposures.Select(Decode).ToArray()),
        RiskBudgets = record.RiskBudgets.ToDictionary(file => file.Key, file => Decode(file.Figures)),
        Means = record.Means.ToDictionary(file => file.Key, file => Decode(file.Figures)),
        Covariances = record.Covariances.ToDictionary(file => file.Key, Decode),
        Views = record.Views.ToDictionary(file => file.Key, file => file.Views.Select(Decode).ToArray()),
        Teams = record.Teams.ToDictionary(file => file.Key, file => file.Members.Select(Decode).ToArray()),
    };

    /// <summary>A record for each file, in an order that does not depend on how the files were gathered.</summary>
    public static IEnumerable<TRecord> Sorted<T, TRecord>(
        IReadOnlyDictionary<string, T> files, Func<string, T, TRecord> encode) =>
        files.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => encode(file.Key, file.Value));

    private static BoundsFileRecord Encode(string key, AssetBounds[] bounds) =>
        new() { Key = key, Assets = { bounds.Select(Encode) } };

    private static ExposuresFileRecord Encode(string key, Exposure[] exposures) =>
        new() { Key = key, Exposures = { exposures.Select(Encode) } };

    private static FiguresFileRecord Encode(string key, KeyValuePair<string, double>[] figures) =>
        new() { Key = key, Figures = { figures.Select(Encode) } };

    private static ViewsFileRecord Encode(string key, AssetView[] views) =>
        new() { Key = key, Views = { views.Select(Encode) } };

    private static TeamFileRecord Encode(string key, TeamMember[] members) =>
        new() { Key = key, Members = { members.Select(Encode) } };

    private static TeamMemberRecord Encode(TeamMember member)
    {
        var parameters = member.Parameters
            .Select(own => new MemberParameterRecord { Name = own.Key, Value = own.Value });
        var record = new TeamMemberRecord { Algorithm = member.Algorithm, Parameters = { parameters } };
        if (member.Kind is { } kind)
        {
            record.Kind = kind;
        }

        return record;
    }

    private static TeamMember Decode(TeamMemberRecord record) => new(record.Algorithm)
    {
        Kind = record.HasKind ? record.Kind : null,
        Parameters = [.. record.Parameters.Select(own => KeyValuePair.Create(own.Name, own.Value))],
    };

    private static AssetViewRecord Encode(AssetView view) => new()
    {
        Asset = view.Asset,
        Versus = view.Versus ?? "",
        ExpectedReturn = view.Return,
        Confidence = view.Confidence,
    };

    private static AssetView Decode(AssetViewRecord record) => new(record.Asset, record.ExpectedReturn)
    {
        Versus = record.Versus.Length > 0 ? record.Versus : null,
        Confidence = record.Confidence,
    };

    private static AssetFigureRecord Encode(KeyValuePair<string, double> figure) =>
        new() { Asset = figure.Key, Value = figure.Value };

    private static KeyValuePair<string, double>[] Decode(IEnumerable<AssetFigureRecord> figures) =>
        [.. figures.Select(figure => KeyValuePair.Create(figure.Asset, figure.Value))];

    private static AssetBoundsRecord Encode(AssetBounds bounds)
    {
        var record = new AssetBoundsRecord { Asset = bounds.Asset };
        if (bounds.Min is { } min)
        {
            record.Min = min;
        }

        if (bounds.Max is { } max)
        {
            record.Max = max;
        }

        if (bounds.BuyIn is { } buyIn)
        {
            record.BuyIn = buyIn;
        }

        return record;
    }

    private static AssetBounds Decode(AssetBoundsRecord record) => new(record.Asset)
    {
        Min = record.HasMin ? record.Min : null,
        Max = record.HasMax ? record.Max : null,
        BuyIn = record.HasBuyIn ? record.BuyIn : null,
    };

    private static ExposureRecord Encode(Exposure exposure)
    {
        var record = new ExposureRecord { Name = exposure.Name, Scores = { exposure.Scores.Select(Encode) } };
        if (exposure.Min is { } min)
        {
            record.Min = min;
        }

        if (exposure.Max is { } max)
        {
            record.Max = max;
        }

        return record;
    }

    private static Exposure Decode(ExposureRecord record) => new(record.Name, Decode(record.Scores))
    {
        Min = record.HasMin ? record.Min : null,
        Max = record.HasMax ? record.Max : null,
    };

    private static CovarianceFileRecord Encode(string key, CovarianceTable table)
    {
        var record = new CovarianceFileRecord { Key = key, Source = table.Source, Assets = { table.Assets } };
        for (var asset = 0; asset < table.Assets.Count; asset++)
        {
            record.LowerTriangle.Add(table.Row(asset)[..(asset + 1)].ToArray());
        }

        return record;
    }

    private static CovarianceTable Decode(CovarianceFileRecord record)
    {
        var size = record.Assets.Count;
        if (record.LowerTriangle.Count != (long)size * (size + 1) / 2)
        {
            throw new FormatException("a covariance is not square");
        }

        var cells = new double[size * size];
        var next = 0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                cells[(i * size) + j] = cells[(j * size) + i] = record.LowerTriangle[next++];
            }
        }

        return new CovarianceTable(record.Source, [.. record.Assets], cells);
    }
}
