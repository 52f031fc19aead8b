using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>A proof of the team's best portfolio. Its epochs, nodes and time count towards the run's.</summary>
internal sealed class ProofPhase : IPhase
{
    private readonly Proof proof;
    private readonly TeamRules team;
    private readonly TeamProgress searched;
    private readonly TimeSpan started = Turns.Clock;

    public ProofPhase(Proof proof, TeamRules team, TeamProgress searched)
    {
        this.proof = proof;
        this.team = team;
        this.searched = searched;
        Progress = ProgressAfter(seconds: 0);
    }

    public TeamProgress Progress { get; private set; }

    public double Bound => proof.Bound;

    public void Advance()
    {
        proof.Advance();
        Progress = ProgressAfter((Turns.Clock - started).TotalSeconds);
    }

    private TeamProgress ProgressAfter(double seconds)
    {
        var progress = searched with
        {
            Epoch = searched.Epoch + proof.Epochs,
            Evaluations = searched.Evaluations + proof.Nodes,
            Seconds = searched.Seconds + seconds,
            Best = proof.Best,
        };
        return progress with { StoppedBy = team.ReasonToStop(progress, isComplete: proof.IsOver) };
    }
}
