namespace Kitchen;

/// <summary>An electric kettle. It is an ordinary class, which knows nothing of Outrigger.</summary>
public sealed class Kettle
{
    /// <summary>Raised at each step of heating, with the new temperature.</summary>
    public event Action<int>? Warmed;

    /// <summary>The water's temperature, in degrees Celsius.</summary>
    public int Temperature { get; private set; } = 20;

    /// <summary>Heats the water, 20 degrees at a time.</summary>
    /// <param name="target">The temperature to reach, up to 100.</param>
    public async Task HeatAsync(int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(target, 100);
        while (Temperature < target)
        {
            await Task.Delay(50);
            Temperature = Math.Min(Temperature + 20, target);
            Warmed?.Invoke(Temperature);
        }
    }
}
