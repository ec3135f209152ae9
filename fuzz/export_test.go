package fuzz

var InstantCost = instantCost
