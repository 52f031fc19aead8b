using System.Globalization;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

internal static class PlanCodec
{
    /// <summary>Equal plans give equal bytes, so the hash of the bytes names the plan.</summary>
    public static ByteString Encode(ExperimentPlan plan) => Encode(plan, listsCells: plan.Cells is not GridCells);

    /// <summary>The same, with the cells listed or as the axes of their grid.</summary>
    public static ByteString Encode(ExperimentPlan plan, bool listsCells) => new PlanRecord
    {
        Name = plan.Name,
        Purpose = (PlanRecord.Types.Purpose)plan.Kind,
        DataHash = plan.DataHash,
        Seed = plan.Seed,
        Repetitions = plan.Repetitions,
        Options = { plan.Options.Select(Encode) },
        Cells = { listsCells ? plan.Cells.Select(Encode) : [] },
        Grid = listsCells ? null : GridCodec.Encode(plan.Cells),
        Groups = { MandateCodec.Sorted(plan.Groups, Encode) },
        Holdings = { MandateCodec.Sorted(plan.Holdings, Encode) },
        BenchmarkWeights = { MandateCodec.Sorted(plan.BenchmarkWeights, Encode) },
        Tables = MandateCodec.Encode(plan.Tables),
    }.ToByteString();

    /// <exception cref="InputException">The bytes are no plan.</exception>
    public static ExperimentPlan Decode(ByteString bytes)
    {
        try
        {
            var record = PlanRecord.Parser.ParseFrom(bytes);
            return new ExperimentPlan
            {
                Name = record.Name,
                Kind = Known((ExperimentKind)record.Purpose),
                DataHash = record.DataHash,
                Seed = record.Seed,
                Repetitions = record.Repetitions,
                Options = [.. record.Options.Select(Decode)],
                Cells = GridCodec.Decode(record.Grid) ?? [.. record.Cells.Select(Decode)],
                Groups = record.Groups.ToDictionary(file => file.Key, Decode),
                Holdings = record.Holdings.ToDictionary(file => file.Key, Decode),
                BenchmarkWeights = record.BenchmarkWeights.ToDictionary(file => file.Key, Decode),
                Tables = MandateCodec.Decode(record.Tables),
            };
        }
        catch (Exception error)
            when (error is InvalidProtocolBufferException or ArgumentException or FormatException or OverflowException)
        {
            throw new InputException($"The experiment is damaged ({error.Message}). Submit it again.", error);
        }
    }

    private static T Known<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new FormatException($"{value} is no {typeof(T).Name}");

    private static OptionRecord Encode(KeyValuePair<string, string> option) =>
        new() { Name = option.Key, Value = option.Value };

    private static KeyValuePair<string, string> Decode(OptionRecord option) => new(option.Name, option.Value);

    private static CellRecord Encode(ExperimentCell cell) =>
        new() { Options = { cell.Options.Select(Encode) }, Windows = cell.Windows, Linked = cell.Linked };

    private static ExperimentCell Decode(CellRecord cell) =>
        new([.. cell.Options.Select(Decode)], cell.Windows, cell.Linked);

    private static GroupsRecord Encode(string key, IReadOnlyList<AssetGroup> groups) =>
        new() { Key = key, Groups = { groups.Select(Encode) } };

    private static IReadOnlyList<AssetGroup> Decode(GroupsRecord file) => [.. file.Groups.Select(Decode)];

    private static GroupRecord Encode(AssetGroup group)
    {
        var record = new GroupRecord
        {
            Name = group.Name,
            Assets = { group.Assets },
            MinWeight = group.MinWeight,
            MaxWeight = group.MaxWeight,
            IsMinGiven = group.IsMinGiven,
            IsMaxGiven = group.IsMaxGiven,
        };
        if (group.MinAssets is { } fewest)
        {
            record.MinAssets = fewest;
        }

        if (group.MaxAssets is { } most)
        {
            record.MaxAssets = most;
        }

        return record;
    }

    private static AssetGroup Decode(GroupRecord group) =>
        new(group.Name, [.. group.Assets], group.MinWeight, group.MaxWeight)
        {
            IsMinGiven = group.IsMinGiven,
            IsMaxGiven = group.IsMaxGiven,
            MinAssets = group.HasMinAssets ? group.MinAssets : null,
            MaxAssets = group.HasMaxAssets ? group.MaxAssets : null,
        };

    private static BenchmarkWeightsRecord Encode(string key, KeyValuePair<string, double>[] members) => new()
    {
        Key = key,
        Members = { members.Select(member => new MemberWeightRecord { Asset = member.Key, Weight = member.Value }) },
    };

    private static KeyValuePair<string, double>[] Decode(BenchmarkWeightsRecord file) =>
        [.. file.Members.Select(member => KeyValuePair.Create(member.Asset, member.Weight))];

    private static HoldingsRecord Encode(string key, CurrentHoldings holdings) => new()
    {
        Key = key,
        Measure = (HoldingsRecord.Types.Measure)holdings.Unit,
        Amounts = { holdings.Amounts.Select(EncodeAmount) },
    };

    private static CurrentHoldings Decode(HoldingsRecord holdings) =>
        new(Known((HoldingUnit)holdings.Measure), [.. holdings.Amounts.Select(DecodeAmount)]);

    private static OptionRecord EncodeAmount(KeyValuePair<string, decimal> held) =>
        new() { Name = held.Key, Value = held.Value.ToString(CultureInfo.InvariantCulture) };

    private static KeyValuePair<string, decimal> DecodeAmount(OptionRecord held) =>
        new(held.Name, decimal.Parse(held.Value, CultureInfo.InvariantCulture));
}
