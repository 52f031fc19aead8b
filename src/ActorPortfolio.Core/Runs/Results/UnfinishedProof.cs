namespace ActorPortfolio.Runs.Results;

/// <summary>A run of an experiment whose proof has not ended. It counts in no aggregate.</summary>
/// <param name="Run">Its number.</param>
/// <param name="Result">Its best portfolio and its bound so far.</param>
/// <param name="Nodes">The relaxations that its proof has solved.</param>
internal sealed record UnfinishedProof(int Run, OptimizeResult Result, long Nodes);
