using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cluster.Clients;
using Akka.Actor;
using Petabridge.Cmd;
using Petabridge.Cmd.Host;

namespace ActorPortfolio.Pbm;

/// <summary>Serves one palette of <see cref="OperatorCommands"/> to pbm. A command's argument becomes a switch, such as <c>--id</c>.</summary>
internal sealed class OperatorPalette(string name, OperatorCommand[] commands, Func<RemoteCluster> connect) : CommandPaletteHandler(Define(name, commands))
{
    public override Props HandlerProps => Props.Create(() => new Handler(name, commands, connect));

    private static CommandPalette Define(string name, OperatorCommand[] commands) => new(name, commands.Select(Define).ToArray());

    private static CommandDefinition Define(OperatorCommand command)
    {
        var definition = new CommandDefinitionBuilder().WithName(command.Name).WithDescription(command.Help);
        if (command.Argument is { } argument)
        {
            var word = argument.Name.ToLowerInvariant();
            definition = definition.WithArgument(builder => builder.WithName(word).WithDescription(argument.Help).WithSwitch("--" + word).IsMandatory(true));
        }

        return definition.Build();
    }

    internal sealed class Handler : CommandHandlerActor
    {
        private readonly Func<RemoteCluster> connect;

        // Each client's commands are cancelled when it goes, so that an abandoned watch does not poll for ever.
        private readonly Dictionary<IActorRef, CancellationTokenSource> clients = [];

        public Handler(string name, OperatorCommand[] commands, Func<RemoteCluster> connect)
            : base(Define(name, commands))
        {
            this.connect = connect;
            foreach (var command in commands)
            {
                Process(command.Name, typed => Start(command, typed.Arguments.Select(pair => pair.Item2)));
            }

            Receive<Terminated>(gone => Abandon(gone.ActorRef));
        }

        protected override void PostStop()
        {
            clients.Keys.ToList().ForEach(Abandon);
            base.PostStop();
        }

        private void Start(OperatorCommand command, IEnumerable<string> arguments)
        {
            if (!clients.TryGetValue(Sender, out var presence))
            {
                clients[Sender] = presence = new CancellationTokenSource();
                Context.Watch(Sender);
            }

            _ = ServeAsync(command, arguments.FirstOrDefault() ?? "", Sender, presence.Token);
        }

        private void Abandon(IActorRef client)
        {
            if (clients.Remove(client, out var presence))
            {
                presence.Cancel();
                presence.Dispose();
            }
        }

        private async Task ServeAsync(
            OperatorCommand command, string argument, IActorRef client, CancellationToken abandoned)
        {
            await using var cluster = connect();
            var console = new TextConsole(text => client.Tell(new CommandResponse(text, final: false)), abandoned);
            if (await console.ServeAsync(command, argument, cluster) is { } error)
            {
                client.Tell(new ErroredCommandResponse(error));
            }
            else
            {
                client.Tell(CommandResponse.Empty);
            }
        }
    }
}
