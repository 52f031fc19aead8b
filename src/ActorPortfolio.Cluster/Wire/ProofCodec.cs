using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Solvers;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>
/// The state of a proof and of its subtrees, bit for bit. The kernels trust their shapes, so it checks them.
/// </summary>
/// <param name="assets">The number of assets in the proof's model.</param>
internal sealed class ProofCodec(int assets)
{
    public static ProofRecord Encode(ProofState state) => new()
    {
        Guide = TeamCodec.Encode(state.Guide),
        Best = TeamCodec.Encode(state.Best),
        Proved = state.Proved,
        Pass = new PassRecord
        {
            Open = { state.Pass.Open.Select(Encode) },
            ClosedBound = state.Pass.ClosedBound,
            Horizon = state.Pass.Horizon,
            Rise = state.Pass.Rise,
            Work = state.Pass.Work,
            WorkBefore = state.Pass.WorkBefore,
        },
        Basis = state.Basis is { } basis ? Encode(basis) : null,
        Splits = new SplitSearchRecord
        {
            Stage = (SplitSearchRecord.Types.Step)state.Splits.Stage,
            Root = ByteString.CopyFrom(state.Splits.Root),
            RootBound = state.Splits.RootBound,
            Tuning = state.Splits.Tuning is { } tuning ? SplitCodec.Encode(tuning) : null,
            TunedBound = state.Splits.TunedBound,
            NarrowerBound = state.Splits.NarrowerBound,
            Work = state.Splits.Work,
        },
        Epochs = state.Epochs,
        Nodes = state.Nodes,
        TreeWork = state.TreeWork,
    };

    public static BasisRecord Encode(TreeBasis basis) => new()
    {
        Guide = TeamCodec.Encode(basis.Guide),
        Root = ByteString.CopyFrom(basis.Root),
        Tuned = basis.Tuned is { } split ? SplitCodec.Encode(split) : null,
    };

    public static SubtreeRecord Encode(Subtree subtree) => new()
    {
        Nodes = { subtree.Nodes.Select(Encode) },
        MostWork = subtree.MostWork,
        MostSolves = subtree.MostSolves,
        MostQueued = subtree.MostQueued,
    };

    public static SubtreeResultRecord Encode(SubtreeResult result) => new()
    {
        Open = { result.Open.Select(Encode) },
        ClosedBound = result.ClosedBound,
        Best = result.Best is { } best ? TeamCodec.Encode(best) : null,
        Solves = result.Solves,
        Work = result.Work,
    };

    public static InvalidDataException Damaged() => new("The state of a proof is damaged.");

    /// <exception cref="InvalidDataException">It is no proof of such a model.</exception>
    public ProofState Decode(ProofRecord record)
    {
        if (record is not { Pass: { } pass, Splits: { } splits } || !Enum.IsDefined(splits.Stage))
        {
            throw Damaged();
        }

        return new ProofState(
            Decode(record.Guide),
            Decode(record.Best),
            record.Proved,
            new Pass(
                [.. pass.Open.Select(Decode)], pass.ClosedBound, pass.Horizon, pass.Rise, pass.Work, pass.WorkBefore),
            record.Basis is { } basis ? Decode(basis) : null,
            new SplitSearch(
                (SplitStage)splits.Stage,
                Stances(splits.Root),
                splits.RootBound,
                splits.Tuning is { } tuning ? SplitCodec.Decode(tuning, assets) : null,
                splits.TunedBound,
                splits.NarrowerBound,
                splits.Work),
            record.Epochs,
            record.Nodes,
            record.TreeWork);
    }

    public TreeBasis Decode(BasisRecord record) => new(
        Decode(record.Guide),
        Stances(record.Root),
        record.Tuned is { } split ? SplitCodec.Decode(split, assets) : null);

    public Subtree Decode(SubtreeRecord record) =>
        new([.. record.Nodes.Select(Decode)], record.MostWork, record.MostSolves, record.MostQueued);

    public SubtreeResult Decode(SubtreeResultRecord record) => new(
        [.. record.Open.Select(Decode)],
        record.ClosedBound,
        record.Best is { } best ? Decode(best) : null,
        record.Solves,
        record.Work);

    public Portfolio Decode(CandidateRecord? record) => TeamCodec.Decode(record, assets);

    private static NodeRecord Encode(Node node)
    {
        var record = new NodeRecord
        {
            Stances = UnsafeByteOperations.UnsafeWrap(node.Stances),
            Bound = node.Bound,
            Relaxed = node.Relaxed.Portfolio is { } relaxed ? TeamCodec.Encode(relaxed) : null,
        };
        if (node.Relaxed.Entrant is { } entrant)
        {
            record.Entrant = entrant;
        }

        if (node.Holdings is var (fewest, most))
        {
            record.Holdings.AddRange([fewest, most]);
        }

        return record;
    }

    private Node Decode(NodeRecord record)
    {
        if (record.Entrant < 0 || record.Entrant >= assets || record.Holdings is not ([] or [>= 0, >= 0]))
        {
            throw Damaged();
        }

        var portfolio = record.Relaxed is { } solved ? Decode(solved) : null;
        var relaxed = new Relaxed(portfolio, record.Bound, record.HasEntrant ? record.Entrant : null);
        return new Node(Stances(record.Stances), relaxed)
        {
            Holdings = record.Holdings is [var fewest, var most] ? new CountRange(fewest, most) : null,
        };
    }

    private byte[] Stances(ByteString packed) =>
        Node.AssetsIn(packed.Span) == assets ? packed.ToByteArray() : throw Damaged();
}
