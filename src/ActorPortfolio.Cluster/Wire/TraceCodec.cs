using Google.Protobuf.Collections;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>A search's trace, bit for bit, so that a resumed run extends it as an unbroken one would.</summary>
internal static class TraceCodec
{
    public static TraceRecord? Encode(SearchTrace? trace) => trace is null ? null : new()
    {
        Members = { trace.Members.Select(Encode) },
        Migrations = { trace.Migrations.Select(Encode) },
        ExchangeStep = trace.ExchangeStep,
        Winner = trace.Winner.Member,
        WinnerEpoch = trace.Winner.Epoch,
        WinnerValue = trace.Winner.Value,
        WinnerRoute = { trace.Winner.Route.Select(Encode) },
    };

    /// <exception cref="InvalidDataException">Its parts do not fit together.</exception>
    public static SearchTrace? Decode(TraceRecord? record)
    {
        if (record is null)
        {
            return null;
        }

        var hasWinner = record.Winner >= 0 && record.Winner < record.Members.Count;
        if (!hasWinner || record.ExchangeStep < 1 || !record.Members.All(HasWholeColumns))
        {
            throw new InvalidDataException("The trace of a search is damaged.");
        }

        var route = record.WinnerRoute.Select(Decode).ToArray();
        return new SearchTrace(new TraceWinner(record.Winner, record.WinnerEpoch, record.WinnerValue, route))
        {
            Members = [.. record.Members.Select(Decode)],
            Migrations = [.. record.Migrations.Select(Decode)],
            ExchangeStep = record.ExchangeStep,
        };
    }

    public static MigrationRecord Encode(TracedMigration migration) => new()
    {
        Epoch = migration.Epoch,
        From = migration.From,
        To = migration.To,
        Value = migration.Value,
        Accepted = migration.Accepted,
    };

    public static TracedMigration Decode(MigrationRecord record) =>
        new(record.Epoch, record.From, record.To, record.Value, record.Accepted);

    private static MemberTraceRecord Encode(MemberTrace member) => new()
    {
        Kind = member.Kind,
        Algorithm = member.Algorithm,
        Received = member.Received,
        Accepted = member.Accepted,
        Route = { member.Route.Select(Encode) },
        Epochs = { member.Epochs.Select(epoch => epoch.Epoch) },
        Evaluations = { member.Epochs.Select(epoch => epoch.Evaluations) },
        Best = { member.Epochs.Select(epoch => epoch.Best) },
        Mean = { member.Epochs.Select(epoch => epoch.Mean) },
        Diversity = { Column(member, epoch => epoch.Diversity) },
        Temperature = { Column(member, epoch => epoch.Temperature) },
        Acceptance = { Column(member, epoch => epoch.Acceptance) },
    };

    private static MemberTrace Decode(MemberTraceRecord record) => new()
    {
        Kind = record.Kind,
        Algorithm = record.Algorithm,
        Received = record.Received,
        Accepted = record.Accepted,
        Route = [.. record.Route.Select(Decode)],
        Epochs = [.. Enumerable.Range(0, record.Epochs.Count).Select(row => EpochAt(record, row))],
    };

    private static TracedEpoch EpochAt(MemberTraceRecord record, int row) => new(
        record.Epochs[row],
        record.Evaluations[row],
        record.Best[row],
        record.Mean[row],
        FigureAt(record.Diversity, row),
        FigureAt(record.Temperature, row),
        FigureAt(record.Acceptance, row));

    private static IEnumerable<double> Column(MemberTrace member, Func<TracedEpoch, double?> figureOf) =>
        member.Epochs.Any(epoch => figureOf(epoch) is not null)
            ? member.Epochs.Select(epoch => figureOf(epoch) ?? double.NaN)
            : [];

    private static double? FigureAt(RepeatedField<double> column, int row) =>
        row < column.Count && !double.IsNaN(column[row]) ? column[row] : null;

    private static bool HasWholeColumns(MemberTraceRecord member)
    {
        var rows = member.Epochs.Count;
        return rows > 0 && member.Evaluations.Count == rows && member.Best.Count == rows && member.Mean.Count == rows;
    }
}
