"""The mathematics of animation: rotation channels that change smoothly, and keyframes for them."""
