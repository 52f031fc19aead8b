using System.Globalization;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

internal static class PlanCodec
{
    /// <summary>Equal plans give equal bytes, so the hash of the bytes names the plan.</summary>
    public static ByteString Encode(ExperimentPlan plan) => new PlanRecord
    {
        Name = plan.Name,
        Purpose = (PlanRecord.Types.Purpose)plan.Kind,
        DataHash = plan.DataHash,
        Seed = plan.Seed,
        Repetitions = plan.Repetitions,
        Options = { plan.Options.Select(Encode) },
        Cells = { plan.Cells.Select(cell => new CellRecord { Options = { cell.Options.Select(Encode) }, Windows = cell.Windows, Linked = cell.Linked }) },
        Groups = { plan.Groups.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => new GroupsRecord { Key = file.Key, Groups = { file.Value.Select(Encode) } }) },
        Holdings = { plan.Holdings.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => Encode(file.Key, file.Value)) },
        BenchmarkWeights = { plan.BenchmarkWeights.OrderBy(file => file.Key, StringComparer.Ordinal).Select(Encode) },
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
                Cells = [.. record.Cells.Select(cell => new ExperimentCell([.. cell.Options.Select(Decode)], cell.Windows, cell.Linked))],
                Groups = record.Groups.ToDictionary(file => file.Key, IReadOnlyList<AssetGroup> (file) => [.. file.Groups.Select(Decode)]),
                Holdings = record.Holdings.ToDictionary(file => file.Key, Decode),
                BenchmarkWeights = record.BenchmarkWeights.ToDictionary(file => file.Key, Decode),
            };
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or ArgumentException or FormatException or OverflowException)
        {
            throw new InputException($"The experiment is damaged ({error.Message}). Submit it again.", error);
        }
    }

    private static T Known<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new FormatException($"{value} is no {typeof(T).Name}");

    private static OptionRecord Encode(KeyValuePair<string, string> option) => new() { Name = option.Key, Value = option.Value };

    private static KeyValuePair<string, string> Decode(OptionRecord option) => new(option.Name, option.Value);

    private static GroupRecord Encode(AssetGroup group) =>
        new() { Name = group.Name, Assets = { group.Assets }, MinWeight = group.MinWeight, MaxWeight = group.MaxWeight };

    private static AssetGroup Decode(GroupRecord group) => new(group.Name, [.. group.Assets], group.MinWeight, group.MaxWeight);

    private static BenchmarkWeightsRecord Encode(KeyValuePair<string, KeyValuePair<string, double>[]> file) => new()
    {
        Key = file.Key,
        Members = { file.Value.Select(member => new MemberWeightRecord { Asset = member.Key, Weight = member.Value }) },
    };

    private static KeyValuePair<string, double>[] Decode(BenchmarkWeightsRecord file) =>
        [.. file.Members.Select(member => KeyValuePair.Create(member.Asset, member.Weight))];

    private static HoldingsRecord Encode(string key, CurrentHoldings holdings) => new()
    {
        Key = key,
        Measure = (HoldingsRecord.Types.Measure)holdings.Unit,
        Amounts = { holdings.Amounts.Select(held => new OptionRecord { Name = held.Key, Value = held.Value.ToString(CultureInfo.InvariantCulture) }) },
    };

    private static CurrentHoldings Decode(HoldingsRecord holdings) => new(
        Known((HoldingUnit)holdings.Measure),
        [.. holdings.Amounts.Select(held => KeyValuePair.Create(held.Name, decimal.Parse(held.Value, CultureInfo.InvariantCulture)))]);
}
