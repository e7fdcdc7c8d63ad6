namespace Outrigger;

/// <summary>Lets the four kinds of task be treated alike.</summary>
internal class Awaitable(bool valueTask)
{
    public virtual Type ResultType => typeof(void);

    /// <summary>Null if the type is not a task.</summary>
    public static Awaitable? For(Type type)
    {
        var definition = Ancestry.Definition(type);
        var valueTask = definition == typeof(ValueTask) || definition == typeof(ValueTask<>);
        return !valueTask && definition != typeof(Task) && definition != typeof(Task<>) ? null
            : type.IsGenericType ? Generics.Create<Awaitable>(typeof(WithResult<>), type.GenericTypeArguments[0], valueTask)
            : new Awaitable(valueTask);
    }

    public virtual Task AsTask(object returned) => returned is ValueTask value ? value.AsTask() : (Task)returned;

    public virtual object? ResultOf(Task completed) => null;

    /// <summary>A task of this kind that follows <paramref name="answer"/>. A null answer is the result's default.</summary>
    public virtual object Wrap(Task<object?> answer) => valueTask ? new ValueTask(answer) : answer;

    private sealed class WithResult<T> : Awaitable
    {
        private readonly bool _valueTask;

        public WithResult(bool valueTask)
            : base(valueTask) => _valueTask = valueTask;

        public override Type ResultType => typeof(T);

        public override Task AsTask(object returned) => returned is ValueTask<T> value ? value.AsTask() : (Task)returned;

        public override object? ResultOf(Task completed) => ((Task<T>)completed).Result;

        public override object Wrap(Task<object?> answer) => _valueTask ? new ValueTask<T?>(Cast(answer)) : Cast(answer);

        private static async Task<T?> Cast(Task<object?> answer) => Carriers.Unbox<T>(await answer.ConfigureAwait(false));
    }
}
